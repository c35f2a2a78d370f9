// The manual's examples and its table of permissions, run as they are written.

import assert from "node:assert/strict";
import {
  CLI,
  DAEMON,
  Daemon,
  eventually,
  isolated,
  type RawClient,
  requestLine,
  syncline,
} from "./support/processes.ts";
import { Folder, ROOT } from "./support/project.ts";
import { output, run } from "./support/run.ts";

const read = (name: string) => Deno.readTextFileSync(`${ROOT}/${name}`);

/** `actual`, with whatever the manual leaves out left out too. */
function elided(actual: unknown, shown: unknown): unknown {
  if (shown === "…" && actual !== undefined) return shown;
  if (typeof actual !== "object" || actual === null) return actual;
  const entries = Object.entries(actual).map((
    [key, value],
  ) => [key, elided(value, Object(shown)[key])]);
  return Array.isArray(actual) ? entries.map(([, value]) => value) : Object.fromEntries(entries);
}

Deno.test("the README's commands print what it shows", async () => {
  using folder = new Folder().addFixture("pdflatex", "fixtures/pdflatex");
  const examples = [...read("README.md").matchAll(/^\$ .* cli\.ts (.*)\n(.*\n)/gm)];
  assert.equal(examples.length, 2);
  for (const [, args, printed] of examples) {
    assert.equal(
      (await syncline(folder, args.split(" "))).stdout,
      printed.replace("…", folder.root),
    );
  }
});

Deno.test("the protocol's conversations go as they are shown", async () => {
  const conversations = [...read("docs/protocol.md").matchAll(/^```text\n(.*?)\n```/gms)];
  assert.equal(conversations.length, 5);
  for (const [, conversation] of conversations) {
    using folder = new Folder().addFixture("pdflatex");
    await using daemon = await Daemon.start(folder);
    await using stack = new AsyncDisposableStack();
    const clients: Record<string, RawClient> = {};
    for (const line of conversation.replaceAll('"/paper/', `"${folder.root}/`).split("\n")) {
      if (line === "(TeX runs again)") {
        folder.replace("paper.synctex.gz", Deno.readFileSync(folder.path("paper.synctex.gz")));
        continue;
      }
      const [, name, direction, json] = /^(\w*) ?(-->|<--) (.*)/.exec(line)!;
      const client = clients[name] ??= stack.use(await daemon.connect());
      if (direction === "-->") await client.send(`${json}\n`);
      else {assert.deepEqual(
          elided(await eventually(line, () => client.messages.shift()), JSON.parse(json)),
          JSON.parse(json),
        );}
    }
  }
});

Deno.test("each entry point works with just the permissions listed", async () => {
  using folder = new Folder().addFixture("pdflatex", "project");
  Deno.mkdirSync(folder.path("run"));
  const socket = folder.path("run/s");
  const { npmCache } = JSON.parse(await output(Deno.execPath(), ["info", "--json"]));
  const places: Record<string, string> = {
    PROJECT: folder.path("project"),
    CODE: ROOT,
    PDFIUM: npmCache,
    SOCKET_FOLDER: folder.path("run"),
    SOCKET: socket,
  };
  function flagsFor(use: string) {
    const flags =
      new RegExp(`^\\| \`${use}\` +\\| \`(.*?)\``, "m").exec(read("docs/command.md"))![1];
    return flags.replace(/[A-Z_]{4,}/g, (name) => places[name]).split(" ");
  }
  async function precisionFrom(use: string, ...args: string[]) {
    const { stdout, stderr } = await run(Deno.execPath(), [
      "run",
      "--no-prompt",
      ...flagsFor(use),
      ...args,
    ], { env: isolated(folder) });
    assert.equal(stderr, "", use);
    return /"precision":"(\w+)"/.exec(stdout)?.[1];
  }

  const query = {
    output: folder.path("project/paper.pdf"),
    input: "paper.tex",
    line: 12,
    column: 5,
  };
  const view = [CLI, "view", "--json", "-i", "12:5:paper.tex", "-o", query.output];
  const script = (answerer: string) =>
    folder.write(
      "script.js",
      `
    import { SyncTexClient, SyncTexDocument } from ${JSON.stringify(`${ROOT}/mod.ts`)};
    const query = ${JSON.stringify(query)};
    const answerer = await ${answerer};
    console.log(JSON.stringify(await answerer.forward(query)));
    answerer.close();
  `,
    );
  assert.equal(
    await precisionFrom("SyncTexDocument", script("SyncTexDocument.open(query.output)")),
    "word",
  );
  assert.equal(await precisionFrom("cli.ts --no-refine", ...view, "--no-refine"), "line");
  assert.equal(await precisionFrom("cli.ts", ...view), "word");
  await precisionFrom(
    "cli.ts sharpen",
    CLI,
    "sharpen",
    query.output,
    "--to",
    folder.path("project/sharp"),
  );
  await precisionFrom("cli.ts update", CLI, "update", "-o", query.output, "-m", "1");

  await using _daemon = await new Daemon(socket, { permissions: flagsFor("daemon.ts --socket") })
    .ready();
  assert.equal(
    await precisionFrom(
      "SyncTexClient",
      script(`SyncTexClient.connect(${JSON.stringify({ socket })})`),
    ),
    "word",
  );
  assert.equal(await precisionFrom("cli.ts --socket", ...view, "--socket", socket), "word");

  const stdio = [
    Deno.execPath(),
    "run",
    "--no-prompt",
    ...flagsFor("daemon.ts --stdio"),
    DAEMON,
    "--stdio",
  ];
  assert.match(
    await output("sh", ["-c", 'printf %s "$0" | "$@"', requestLine(1, "forward", query), ...stdio]),
    /"precision":"word"/,
  );
});
