import { quietly } from "../../paths/disk.ts";

/** The requests of `ioctl` that make a descriptor close when a program starts, and that undo it. */
const LIBRARIES: Record<string, { name: string; withhold: number; restore: number }> = {
  linux: { name: "libc.so.6", withhold: 0x5451, restore: 0x5450 },
  darwin: { name: "libSystem.B.dylib", withhold: 0x20006601, restore: 0x20006602 },
};

const LIBC = {
  fcntl: { parameters: ["i32", "i32"], result: "i32" },
  ioctl: { parameters: ["i32", "usize"], result: "i32" },
} as const;

const F_GETFD = 1;

/**
 * Keeps the descriptors above 2 that we inherited, as from `3>&1` or from make, from a process that
 * `spawn` starts. Deno does that itself on Windows, and has no call for it elsewhere.
 */
export function withholdingDescriptors<T>(spawn: () => T): T {
  const system = LIBRARIES[Deno.build.os];
  const mayCall = system && Deno.permissions.querySync({ name: "ffi" }).state === "granted";
  const library = mayCall && quietly(() => Deno.dlopen(system.name, LIBC));
  if (!library) return spawn();
  const { fcntl, ioctl } = library.symbols;
  const open = quietly(() => Array.from(Deno.readDirSync("/dev/fd"), ({ name }) => Number(name)));
  const inherited = (open ?? []).filter((number) => number > 2 && fcntl(number, F_GETFD) === 0);
  for (const number of inherited) ioctl(number, BigInt(system.withhold));
  try {
    return spawn();
  } finally {
    for (const number of inherited) ioctl(number, BigInt(system.restore));
    library.close();
  }
}
