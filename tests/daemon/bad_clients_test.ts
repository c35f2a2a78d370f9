import assert from "node:assert/strict";
import { DAEMON, Daemon, eventually, requestLine } from "../support/processes.ts";
import { binary, Folder } from "../support/project.ts";
import { output } from "../support/run.ts";
import { buildOf, CLICK, page, row, synctex } from "../support/synthetic.ts";

Deno.test("bad requests get the standard codes, and the connection goes on", async () => {
  using folder = new Folder();
  const output = folder.write("main.synctex", buildOf(5));
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  const cases: [string | Uint8Array, id: unknown, code: number, own?: string][] = [
    ['{"jsonrpc":\n', null, -32700],
    [binary('{"jsonrpc":"2.0","id":1,"method":"\xff"}\n'), null, -32700],
    ["null\n", null, -32600],
    ["[]\n", null, -32600],
    ['{"id":2,"method":"status"}\n', 2, -32600],
    [requestLine({}, "status"), null, -32600],
    [`${"x".repeat(3 << 20)}\n`, null, -32600, "limit"],
    [requestLine(3, "constructor"), 3, -32601],
    [requestLine(4, "inverse", [output]), 4, -32602, "invalid-argument"],
    [requestLine(5, "inverse", { output: "main.pdf", ...CLICK }), 5, -32602, "invalid-argument"],
    [requestLine(6, "forward", { output, input: "a", line: "5" }), 6, -32602, "invalid-argument"],
    [
      requestLine(7, "inverse", { output, ...CLICK, columnEncoding: "ebcdic" }),
      7,
      -32602,
      "invalid-argument",
    ],
    [requestLine(8, "info", { output, pathMap: [1] }), 8, -32602, "invalid-argument"],
    [requestLine(9, "info", { output: folder.path("absent.pdf") }), 9, -32000, "not-found"],
  ];
  for (const [index, [line, ...expected]] of cases.entries()) {
    await client.send(line);
    const { id, error } = await eventually("the error comes", () => client.messages[index]);
    assert.deepEqual([id, error.code, ...error.data ? [error.data.code] : []], expected);
  }
  assert.equal((await client.call("inverse", { output, ...CLICK })).result.matches[0].line, 5);
  assert.equal(client.messages.length, cases.length + 1);
});

Deno.test("an id comes back as it was sent, however many digits it has", async () => {
  const ids = ["9007199254740993", "-18446744073709551615", "0.10000000000000000001", "1e999", "7"];
  const requests = ids.flatMap((id) => [
    `{"jsonrpc":"2.0","id":${id},"method":"status"}`,
    `[{"jsonrpc":"2.0","params":{"id":1e99},"method":"absent","id":${id}}]`,
    `{"id":${id}}`,
  ]);
  const daemon = [Deno.execPath(), "run", "-A", DAEMON, "--stdio"];
  const replies = await output("sh", ["-c", 'echo "$0" | "$@"', requests.join("\n"), ...daemon]);
  assert.deepEqual(
    [...replies.matchAll(/"id":([^,]*),/g)].map(([, id]) => id).sort(),
    ids.flatMap((id) => [id, id, id]).sort(),
  );
});

Deno.test("batches, notifications and pipelined requests work on a half-closed connection", async () => {
  using folder = new Folder();
  const output = folder.write("main.synctex", buildOf(5));
  await using daemon = await Daemon.start(folder);
  await using client = await daemon.connect();
  const click = (id?: unknown) => requestLine(id, "inverse", { output, ...CLICK });
  const pipelined = Array.from({ length: 500 }, (_, id) => click(id)).join("");
  const silent = `${click()}${requestLine(undefined, "absent")}[${click().trim()}]\n\r\n`;
  await client.send(
    `${pipelined}${silent}[${click("a").trim()},${click().trim()},7]\n${click("last").trim()}`,
  );
  await client.socket.closeWrite();
  await client.closed;

  const [batch, ...others] = client.messages.filter(Array.isArray);
  assert.deepEqual([batch.map(({ id }) => id), others], [["a", null], []]);
  const replies = client.messages.filter(({ result }) => result?.matches[0].line === 5);
  assert.deepEqual([new Set(replies.map(({ id }) => id)).size, client.messages.length], [501, 502]);
});

Deno.test("clients that vanish or never read disturb nobody, and are not buffered without end", async () => {
  using folder = new Folder();
  // Each forward answer is about 100 kB.
  const output = folder.write("main.synctex", synctex(Array(1500).fill(page(row(5)))));
  const query = { output, input: "main.tex", line: 5, refine: false };
  await using daemon = await Daemon.start(folder);
  for (const farewell of ['{"jsonrpc":"2.0","id":1,"met', requestLine(1, "forward", query)]) {
    await using vanishing = await daemon.connect({ reads: false });
    await vanishing.send(farewell);
  }

  await using deaf = await daemon.connect({ reads: false });
  await deaf.send(requestLine(0, "subscribe", { output }));
  let floodEnded = "not yet";
  deaf.send(requestLine(1, "forward", query).repeat(20_000)).then(
    () => floodEnded = "all taken",
    () => floodEnded = "dropped",
  );

  await using polite = await daemon.connect();
  for (let turn = 0; turn < 400 && floodEnded === "not yet"; turn++) {
    assert.equal(
      (await polite.call("forward", { ...query, broadcast: true })).result.matches.length,
      1500,
    );
    polite.messages.length = 0;
  }
  assert.equal(floodEnded, "dropped");
});
