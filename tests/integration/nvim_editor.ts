import { quietly } from "../../src/paths/disk.ts";
import { CLI, eventually, isolated } from "../support/processes.ts";
import { type Folder, ROOT } from "../support/project.ts";
import { run } from "../support/run.ts";

/** A headless Neovim with the plugin or a `script` in its place, driven through its own RPC socket. */
export async function editor(
  folder: Folder,
  name: string,
  file: string,
  {
    settings = "viewer = function(pdf, matches) _G.shown = { pdf, matches } end",
    env = {},
    script = undefined as string | undefined,
  } = {},
) {
  const plugin = `
    vim.opt.runtimepath:append(${JSON.stringify(`${ROOT}/editors/nvim`)})
    require("syncline").setup({ command = _G.command, ${settings} })`;
  const init = folder.write(
    `${name}.lua`,
    `
    vim.notify = function(message, level)
      _G[level == vim.log.levels.INFO and "told" or "warned"] = message
    end
    _G.command = vim.json.decode([==[${JSON.stringify([Deno.execPath(), "run", "-A", CLI])}]==])
    ${script ? Deno.readTextFileSync(new URL(script, import.meta.url)) : plugin}
  `,
  );
  const address = folder.path(`${name}.nvim`);
  const options = { cwd: folder.root, env: isolated(folder, env) };
  const child = new Deno.Command("nvim", {
    args: ["--headless", "-n", "-i", "NONE", "-u", init, "--listen", address, file],
    stdin: "null",
    stdout: "null",
    stderr: "null",
    ...options,
  }).spawn();
  async function lua(expression: string) {
    const script = folder.write(
      `${name}-ask.lua`,
      `
      local channel = vim.fn.sockconnect("pipe", ${JSON.stringify(address)}, { rpc = true })
      io.stdout:write(vim.rpcrequest(channel, "nvim_exec_lua", [==[return vim.json.encode({ ${expression} })]==], {}))
    `,
    );
    const { stdout } = await run("nvim", [
      "--headless",
      "--clean",
      "-n",
      "-c",
      `luafile ${script}`,
      "-c",
      "qa!",
    ], options);
    return stdout ? JSON.parse(stdout)[0] : undefined;
  }
  await eventually("Neovim is up", () => lua("vim.v.vim_did_enter == 1"));
  return {
    lua,
    type: (keys: string) => lua(`vim.api.nvim_input(${JSON.stringify(keys)})`),
    /** The file, the line and the byte from 0. */
    place: () => lua("{ vim.api.nvim_buf_get_name(0), unpack(vim.api.nvim_win_get_cursor(0)) }"),
    [Symbol.asyncDispose]: async () => void (quietly(() => child.kill()), await child.status),
  };
}

export const forwardFrom = (text: string) =>
  `vim.fn.search("${text}", "cw"), vim.cmd("SynclineForward")`;
