/** The value that `script` makes: a function whose progress is kept in the persistent data. */
import { Cell, type Epoch } from "../cell.ts";
import type { Closure } from "./functions.ts";
import { Typed, type Value } from "./value.ts";

/** A function that counts its runs and resumes at its last checkpoint. */
export class Script extends Typed {
  declare readonly value: Closure;
  declare readonly name: string;
  /** Its three keys in the persistent data. */
  declare readonly checkpointKey: string;
  declare readonly reachedKey: string;
  declare readonly runKey: string;
  /** The checkpoint that its latest run started from. It is not saved. */
  declare readonly entry: Cell<Value>;

  constructor(name: string, body: Closure, epoch: Epoch) {
    super(body, "script");
    this.name = name;
    this.checkpointKey = `${name}.checkpoint`;
    this.reachedKey = `${name}.reached`;
    this.runKey = `${name}.run`;
    this.entry = new Cell(null, epoch);
  }
}
