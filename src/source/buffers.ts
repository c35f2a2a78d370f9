/** Text that an editor holds for a file. A new version is a new object. */
export interface BufferText {
  readonly text: string;
}

/** One client's unsaved texts, by each file's real path. */
export type Buffers = ReadonlyMap<string, BufferText>;
