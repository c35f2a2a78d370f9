// What of Windows needs no Windows. The rest runs under Wine, in tests/integration/windows_test.ts.

import assert from "node:assert/strict";
import fc from "fast-check";
import { invocationOf, lineOf, wordsOf } from "../../src/deno/platform/windows_command.ts";
import { newPipe } from "../../src/protocol/pipe_address.ts";
import { endpointOf, isGenuine, socketAddress } from "../../src/protocol/socket_address.ts";

const r = String.raw;
const variables = (name: string) => ({ HOME: r`C:\Users\A & B` })[name];

Deno.test("a template is split as Windows users write it", () => {
  const cases: [string, unknown[]][] = [
    [r`"C:\Program Files (x86)\e.exe"  -n%{line}`, [r`C:\Program Files (x86)\e.exe`, "-n7"]],
    [r`C:\O'Neil\e C:\O'Neil\f 'a b'`, [r`C:\O'Neil\e`, r`C:\O'Neil\f`, "a b"]],
    [r`%HOME%\e %UNSET% %{unknown} 5%`, [r`C:\Users\A & B\e`, "%UNSET%", "%{unknown}", "5%"]],
    [r`e "\"code\" -g \"%f:%l\"" ""`, ["e", '"code" -g "%f:%l"', ""]],
    ['e "a&b">log 2>&1&&f', [
      "e",
      "a&b",
      { operator: ">" },
      "log",
      { operator: "2>&1" },
      { operator: "&&" },
      "f",
    ]],
  ];
  for (const [template, words] of cases) {
    assert.deepEqual(wordsOf(template, { line: 7 }, variables), words);
  }
});

const anyValue = fc.array(fc.constantFrom(..."'\"\\&|<>^%! (),;=aü", "%HOME%", "%{input}"))
  .map((pieces) => pieces.join(""));

Deno.test("a value is one word, however its placeholder is quoted", () => {
  fc.assert(
    fc.property(anyValue, (input) => {
      const words = wordsOf(`%{input} "%{input}" '%{input}' -g='%{input}':1`, { input }, variables);
      assert.deepEqual(words, [input, input, input, `-g=${input}:1`]);
    }),
    { seed: 7 },
  );
});

Deno.test("cmd.exe finds nothing special outside the quotes of a value", () => {
  fc.assert(
    fc.property(anyValue, (value) => {
      assert.match(lineOf([`${value}\r\n`]), /^("[^"\r\n]*")+$/);
      assert.match(lineOf([value]).replace(/"[^"]*"/g, ""), /^[a\\]*$/);
    }),
    { seed: 7 },
  );
  assert.equal(lineOf([r`a\"b c` + "\\"]), r`"a\\""b c\\"`);
});

Deno.test("a word with a percent sign reaches cmd.exe through a variable", () => {
  const { args, env } = invocationOf(["code.cmd", "a&b", '%HOME% "5%"']);
  assert.equal(args.at(-1), '"code.cmd "a&b" "%SYNCLINE_WORD_0%""');
  assert.deepEqual(env, { SYNCLINE_WORD_0: '%HOME% ""5%""' });
});

function windows(files: Record<string, string> = {}) {
  return {
    os: "windows",
    env: (name: string) => ({ LOCALAPPDATA: r`C:\Local` })[name],
    cwd: () => r`C:\work`,
    readText: (path: string) => files[path],
  };
}

Deno.test("a daemon's pipe has a new name each time, which still stands for its address", () => {
  for (const chosen of [undefined, "a.sock"]) {
    const address = socketAddress(windows(), chosen);
    const [first, second] = [newPipe(address), newPipe(address)];
    assert(first.path.startsWith("\\\\.\\pipe\\") && address.record.startsWith("C:\\Local\\"));
    assert(first.path !== second.path && first.proof !== second.proof);
    assert.equal(socketAddress(windows(), first.path).record, address.record);
  }
});

Deno.test("each socket has one record, however it is spelled", () => {
  const records = (...names: string[]) =>
    new Set(names.map((name) => socketAddress(windows(), name).record)).size;
  assert.equal(records("a.sock", "c:/WORK/a.sock", r`C:\work\x\..\a.sock`), 1);
  assert.equal(records(r`\\.\pipe\mine`, "//./pipe/Mine", r`\\?\pipe\mine`), 1);
  assert.equal(records("", "a.sock", "b.sock", r`\\.\pipe\mine`), 4);
  assert.equal(newPipe(socketAddress(windows(), "//./pipe/mine")).path, r`\\.\pipe\mine`);
});

Deno.test("only a daemon that knows the record's secret is the user's", () => {
  const address = socketAddress(windows(), undefined);
  const pipe = newPipe(address);
  const endpointIn = (text: string) => endpointOf(windows({ [address.record]: text }), address);
  const statuses = [{ proof: pipe.proof }, { proof: "guess" }, {}, undefined];
  assert.deepEqual(
    statuses.map((status) => isGenuine(endpointIn(JSON.stringify(pipe)), status)),
    [true, false, false, false],
  );
  for (const broken of ["", "null", JSON.stringify({ path: pipe.path })]) {
    assert.equal(endpointIn(broken), undefined);
  }
});
