/** A long array whose copies share each of its pages until they change it. */

const SHIFT = 8;
const PAGE = 1 << SHIFT;

interface Page<T> {
  [index: number]: T;
  slice(): Page<T>;
}

const BLANK = Array.from<undefined>({ length: PAGE });
const ZEROS = new Int32Array(PAGE);

export class Pages<T> {
  readonly #blank: Page<T>;
  readonly #pages: Page<T>[];
  /** By page, 1 if no copy has it too. */
  #isOwn = new Uint8Array();

  private constructor(blank: Page<T>, pages: Page<T>[]) {
    this.#blank = blank;
    this.#pages = pages;
  }

  static empty<T>(): Pages<T | undefined> {
    return new Pages<T | undefined>(BLANK, []);
  }

  /** For integers of 32 bits, which take half the room and give the collector no work. */
  static zeros(): Pages<number> {
    return new Pages<number>(ZEROS, []);
  }

  get(index: number): T {
    const page = index >> SHIFT;
    return (page < this.#pages.length ? this.#pages[page] : this.#blank)[index & (PAGE - 1)];
  }

  set(index: number, item: T): void {
    const page = index >> SHIFT;
    if (page >= this.#isOwn.length || this.#isOwn[page] === 0) this.#claim(page);
    this.#pages[page][index & (PAGE - 1)] = item;
  }

  #claim(page: number): void {
    const pages = this.#pages;
    while (pages.length <= page) pages.push(this.#blank);
    if (this.#isOwn.length <= page) {
      const known = this.#isOwn;
      (this.#isOwn = new Uint8Array(2 * pages.length)).set(known);
    }
    pages[page] = pages[page].slice();
    this.#isOwn[page] = 1;
  }

  copy(): Pages<T> {
    this.#isOwn.fill(0);
    return new Pages(this.#blank, this.#pages.slice());
  }
}
