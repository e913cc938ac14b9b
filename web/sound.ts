/** Music and sounds. Nothing is heard before the reader has acted, or while they have it muted. */

export class Sound {
  readonly #addressOf: (file: string) => string | undefined;
  readonly #music = new Audio();
  readonly #playing = new Set<HTMLAudioElement>();
  /** The sounds of the opening lines, until the reader acts or reads on. */
  #waiting: string[] = [];
  #wanted: string | undefined;
  #loaded: string | undefined;
  #hasActed = false;
  #muted: boolean;

  constructor(addressOf: (file: string) => string | undefined, muted: boolean) {
    this.#addressOf = addressOf;
    this.#muted = muted;
    this.#music.loop = true;
    // On the window, they come after whatever the action itself does.
    for (const type of ["click", "keyup"]) addEventListener(type, () => this.#wake());
  }

  get muted(): boolean {
    return this.#muted;
  }

  set muted(muted: boolean) {
    this.#muted = muted;
    if (muted) this.stopSounds();
    this.#tune();
  }

  /** The same music goes on where it is. */
  playMusic(file: string | null): void {
    this.#wanted = file === null ? undefined : this.#addressOf(file);
    this.#tune();
  }

  playSounds(files: readonly string[]): void {
    if (this.#muted) return;
    if (!this.#hasActed) return void this.#waiting.push(...files);
    for (const address of new Set(files.map(this.#addressOf))) {
      if (address === undefined) continue;
      const audio = new Audio(address);
      const forget = (): boolean => this.#playing.delete(audio);
      this.#playing.add(audio);
      audio.onended = forget;
      audio.play().catch(forget);
    }
  }

  /** The reader has gone on from the lines whose sounds were waiting. */
  moveOn(): void {
    this.#waiting = [];
    this.#hasActed = true;
  }

  stopSounds(): void {
    this.#waiting = [];
    for (const audio of this.#playing) audio.pause();
    this.#playing.clear();
  }

  #wake(): void {
    this.#hasActed = true;
    this.playSounds(this.#waiting.splice(0));
    this.#tune();
  }

  #tune(): void {
    const music = this.#music;
    if (this.#wanted === undefined) this.#loaded = undefined;
    if (this.#wanted === undefined || this.#muted || !this.#hasActed) return music.pause();
    if (this.#loaded !== this.#wanted) music.src = this.#loaded = this.#wanted;
    // If the browser refuses, the next action tries again.
    if (music.paused) music.play().catch(() => {});
  }
}
