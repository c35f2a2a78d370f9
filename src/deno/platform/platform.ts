import type { SocketAddress } from "../../protocol/address.ts";

/** All that the command and the daemon do differently on Windows and on Unix. */
export interface Platform {
  /** Gives `undefined`, or a channel that is at its end, if nobody listens. */
  connect(path: string): Promise<Channel | undefined>;
  /** Makes an address ready for `listen`, and opens the file that rival daemons lock. */
  prepare(address: SocketAddress): Promise<Deno.FsFile>;
  /** Listens where only this user can connect. */
  listen(address: SocketAddress): Promise<Listener>;
  /** The narrowest of Deno's flags for a daemon on this address. */
  daemonPermissions(address: SocketAddress): string[];
  /** Fills in `%{name}`, so that each value stays one piece of text. Unknown names stay as they are. */
  fill(template: string, values: Placeholders, isForeground: boolean): Promise<FilledTemplate>;
  /** Opens an address with a program, or else with the user's default browser. */
  browse(url: string, program: string | undefined): Invocation;
  /** Whether this failure to replace a file may mean that another program has it open. */
  meansHeld(error: unknown): boolean;
}

/** A socket, a pipe, or standard input and output. */
export interface Channel {
  read(into: Uint8Array): Promise<number | null>;
  write(bytes: Uint8Array): Promise<number>;
  close(): void;
}

export interface Listener {
  /** What the daemon must say in its status, if clients cannot otherwise tell whose it is. */
  proof?: string;
  /** Hands over each connection, until `close`. */
  accept(serve: (channel: Channel) => void): void;
  /** Gives up the address, unless it is another daemon's by now. */
  close(): Promise<void>;
}

export type Placeholders = Record<string, string | number>;

export interface Invocation
  extends Pick<Deno.CommandOptions, "env" | "windowsRawArguments" | "detached"> {
  program: string;
  args: string[];
}

export interface FilledTemplate {
  invocation: Invocation;
  /** What it amounts to, with the values written in. */
  shown: string;
}
