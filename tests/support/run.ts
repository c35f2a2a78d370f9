/** Runs a program to its end, and returns its status and what it printed. */
export async function run(command: string, args: string[], options: Deno.CommandOptions = {}) {
  const { code, stdout, stderr } = await new Deno.Command(command, { args, ...options }).output();
  const decoder = new TextDecoder();
  return { code, stdout: decoder.decode(stdout), stderr: decoder.decode(stderr) };
}

/** The same, for a program that must succeed. Returns its standard output. */
export async function output(command: string, args: string[], options: Deno.CommandOptions = {}) {
  const { code, stdout, stderr } = await run(command, args, options);
  if (code !== 0) {
    throw new Error(
      `${command} ${args.join(" ")} exited ${code}:\n${stdout.slice(-2000)}${stderr}`,
    );
  }
  return stdout;
}

export function typeset(folder: string, job: string, engine = "pdflatex", synctex = 1) {
  return output(engine, [`-synctex=${synctex}`, "-interaction=nonstopmode", job], { cwd: folder });
}
