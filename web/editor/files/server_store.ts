/** The real files, through the server of `anselme edit`. */
import { Outdated, type Store, type Stored } from "./store.ts";

const STOPPED = "The command `anselme edit` has stopped, or does not answer.";

export class ServerStore implements Store {
  readonly #token = new URLSearchParams(location.search).get("token");

  async list(): Promise<Map<string, string>> {
    return new Map(await (await this.#ask("GET")).json());
  }

  async read(name: string): Promise<Stored | undefined> {
    const response = await this.#ask("GET", name);
    const version = response.headers.get("Version");
    return version === null ? undefined : { content: await response.blob(), version };
  }

  async write(name: string, content: Blob, known: string | undefined): Promise<string> {
    return (await this.#ask("PUT", name, known, content)).headers.get("Version")!;
  }

  async remove(name: string, known: string): Promise<void> {
    await this.#ask("DELETE", name, known);
  }

  async #ask(method: string, name?: string, known?: string, body?: Blob): Promise<Response> {
    const headers = {
      Authorization: `Bearer ${this.#token}`,
      ...known !== undefined && { "Known-Version": known },
    };
    const path = name === undefined ? "/files" : `/file?${new URLSearchParams({ name })}`;
    const response = await fetch(path, { method, headers, body }).catch(() => {
      throw new Error(STOPPED);
    });
    if (response.status === 409) throw new Outdated(name!);
    if (!response.ok) throw new Error(await response.text());
    return response;
  }
}
