/** A place in a file. Lines and columns count from 1; binary data has a byte offset instead. */
export interface FilePlace {
  readonly file: string;
  readonly line?: number;
  readonly column?: number;
  readonly byte?: number;
}

/** A mesh file, or the description of a domain, cannot be used. */
export class MeshError extends Error {
  override readonly name = "MeshError";

  constructor(
    message: string,
    readonly place?: FilePlace,
  ) {
    super(message);
  }
}
