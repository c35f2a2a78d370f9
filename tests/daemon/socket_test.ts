import assert from "node:assert/strict";
import { SyncTexClient } from "../../mod.ts";
import { checkOwnership } from "../../src/protocol/socket_address.ts";
import {
  DAEMON,
  Daemon,
  eventually,
  isolated,
  requestLine,
  syncline,
} from "../support/processes.ts";
import { Folder } from "../support/project.ts";
import { buildOf, CLICK } from "../support/synthetic.ts";

const modeOf = (path: string) => Deno.statSync(path).mode! & 0o777;

Deno.test("without a runtime folder the socket is private, in a private folder", async () => {
  using folder = new Folder();
  const socket = folder.path(`syncline-${Deno.uid()}/syncline.sock`);
  await using _daemon = await new Daemon(socket, {
    args: [],
    env: isolated(folder, { XDG_RUNTIME_DIR: "", TMPDIR: folder.root }),
  }).ready();
  assert.deepEqual([modeOf(folder.path(`syncline-${Deno.uid()}`)), modeOf(socket)], [0o700, 0o600]);
});

Deno.test("a runtime folder that others can write to, as under WSLg, is passed over", async () => {
  using folder = new Folder();
  Deno.mkdirSync(folder.path("wslg"));
  Deno.chmodSync(folder.path("wslg"), 0o777);
  const env = { XDG_RUNTIME_DIR: folder.path("wslg/"), TMPDIR: folder.root };
  try {
    const { stdout, stderr } = await syncline(folder, ["daemon", "start", "--json"], env);
    const expected = folder.path(`syncline-${Deno.uid()}/syncline.sock`);
    assert.deepEqual([JSON.parse(stdout).socket, stderr], [expected, ""]);
  } finally {
    await syncline(folder, ["daemon", "stop"], env);
  }
});

Deno.test("SYNCLINE_SOCKET overrides the default", async () => {
  using folder = new Folder();
  const env = isolated(folder, { SYNCLINE_SOCKET: folder.path("chosen") });
  await using daemon = await new Daemon(folder.path("chosen"), { args: [], env }).ready();
  assert.equal(
    JSON.parse((await syncline(folder, ["daemon", "status", "--json"], env)).stdout).pid,
    daemon.child.pid,
  );
});

Deno.test("a default folder or socket that another user owns is refused", () => {
  const system = (foreign: string) => ({
    env: () => undefined,
    cwd: () => "/",
    uid: () => 1000,
    readText: () => "",
    os: "linux",
    owner: (path: string) => ({ uid: path === foreign ? 1001 : 1000, mode: 0o700 }),
  });
  for (const foreign of ["/folder", "/folder/s"]) {
    assert.throws(() => checkOwnership(system(foreign), { path: "/folder/s", isDefault: true }), {
      code: "socket",
      message: /another user/,
    });
    checkOwnership(system(foreign), { path: "/folder/s", isDefault: false });
  }
});

Deno.test("both ends refuse a default folder that others control", async () => {
  using folder = new Folder();
  folder.write("main.synctex", buildOf(5));
  const prepared = folder.path(`syncline-${Deno.uid()}`);
  Deno.mkdirSync(prepared);
  // Only root can give a folder away.
  if (Deno.uid() === 0) Deno.chownSync(prepared, 12345, null);
  else Deno.chmodSync(prepared, 0o777);
  const env = isolated(folder, { XDG_RUNTIME_DIR: prepared, TMPDIR: folder.root });
  await using daemon = new Daemon(`${prepared}/syncline.sock`, { args: [], env });
  assert.match((await daemon.ended).stderr, /Refusing/);
  const { stdout, stderr } = await syncline(
    folder,
    ["edit", "-o", "1:150:95:main.pdf", "--json"],
    env,
  );
  assert(stdout.includes('"line":5') && stderr.includes("Refusing"), stderr);
});

Deno.test("a live socket, another file and a long path are refused, and left alone", async () => {
  using folder = new Folder();
  await using live = await Daemon.start(folder);
  const refusals = {
    [live.socket]: /already running/,
    [folder.write("notes", "mine")]: /not a socket/,
    [folder.path("s".repeat(120))]: /too long/,
  };
  for (const [path, message] of Object.entries(refusals)) {
    const { code, stderr } = await new Daemon(path).ended;
    assert.equal(code, 1);
    assert.match(stderr, message);
  }
  await using client = await live.connect();
  assert.deepEqual([(await client.call("status")).result.pid, folder.read("notes")], [
    live.child.pid,
    "mine",
  ]);
});

Deno.test("of daemons started at once on a killed one's socket, exactly one stays", async () => {
  using folder = new Folder();
  await (await Daemon.start(folder))[Symbol.asyncDispose]();
  await using stack = new AsyncDisposableStack();
  const rivals = Array.from(
    { length: 5 },
    () => stack.use(new Daemon(folder.path("syncline.sock"))),
  );
  await eventually(
    "the others have given up",
    () => rivals.filter(({ hasEnded }) => hasEnded).length === 4,
  );
  const winner = rivals.find(({ hasEnded }) => !hasEnded)!;
  await using client = await winner.connect();
  assert.equal((await client.call("status")).result.pid, winner.child.pid);
});

for (const way of ["SIGTERM", "SIGINT", "shutdown"] as const) {
  Deno.test(`${way} ends the daemon and leaves nothing`, async () => {
    using folder = new Folder();
    await using daemon = await Daemon.start(folder);
    const client = await SyncTexClient.connect({ socket: daemon.socket });
    if (way === "shutdown") await client.shutdown();
    else daemon.child.kill(way);
    assert.deepEqual([await daemon.ended, [...Deno.readDirSync(folder.root)]], [{
      code: 0,
      stderr: "",
    }, []]);
    await client.closed;
    await assert.rejects(client.status(), { code: "no-daemon" });
  });
}

Deno.test("--stdio answers everything that was sent before the input ended", async () => {
  using folder = new Folder();
  const output = folder.write("main.synctex", buildOf(5));
  const child = new Deno.Command(Deno.execPath(), {
    args: ["run", "-A", DAEMON, "--stdio"],
    stdin: "piped",
    stdout: "piped",
  }).spawn();
  await new Blob([requestLine(1, "inverse", { output, ...CLICK })]).stream().pipeTo(child.stdin);
  const { code, stdout } = await child.output();
  assert.deepEqual([code, JSON.parse(new TextDecoder().decode(stdout)).result.matches[0].line], [
    0,
    5,
  ]);
});
