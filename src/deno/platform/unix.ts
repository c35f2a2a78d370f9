import { folderOf } from "../../index/names.ts";
import type { Platform } from "./platform.ts";

/** Every query loads this, so what a query does not need is imported on first use. */
export const unix: Platform = {
  connect: (path) =>
    Deno.connect({ transport: "unix", path }).catch((error) => {
      const { NotFound, ConnectionRefused } = Deno.errors;
      if (error instanceof NotFound || error instanceof ConnectionRefused) return undefined;
      throw error;
    }),

  prepare: async (address) => (await import("./unix_socket.ts")).prepare(address),

  listen: async (address) => await (await import("./unix_socket.ts")).listen(address),

  daemonPermissions: ({ path }) => [
    "--allow-read",
    // Deno separates the items of a permission by commas, and takes two for one.
    `--allow-write=${folderOf(path).replaceAll(",", ",,")}`,
    `--allow-net=unix:${path.replaceAll(",", ",,")}`,
    "--allow-env=SYNCLINE_SOCKET,XDG_RUNTIME_DIR,TMPDIR",
    // Deno has no narrower flag that covers `umask`.
    "--allow-sys",
  ],

  async fill(template, values) {
    const { expandTemplate } = await import("./sh_command.ts");
    const { script, variables, shown } = expandTemplate(template, values);
    return { invocation: { program: "sh", args: ["-c", script], env: variables }, shown };
  },

  browse: (url, program = Deno.build.os === "darwin" ? "open" : "xdg-open") => ({
    program,
    args: [url],
  }),

  // Only a share that is mounted from Windows minds who has a file open.
  meansHeld: (error) => Object(error).code === "EBUSY",
};
