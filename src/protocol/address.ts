// What the addresses of a Unix socket and of a Windows pipe have in common.

/** What choosing and checking a socket needs from the runtime. */
export interface System {
  env(name: string): string | undefined;
  cwd(): string;
  uid(): number | null;
  /** Does not follow links. Gives `undefined` if nothing is there. */
  owner(path: string): { uid: number | null; mode: number | null } | undefined;
  readText(path: string): string;
  /** As Deno names it. */
  os: string;
}

export interface SocketAddress {
  path: string;
  /** Nobody chose this path, so another user may have prepared it. */
  isDefault: boolean;
  /** On Windows, the private file in which the daemon records its endpoint. */
  record?: string;
}

/** Where the daemon of an address listens. */
export interface Endpoint {
  path: string;
  /** What its status must say, where the system cannot tell us whose it is. */
  proof?: string;
}
