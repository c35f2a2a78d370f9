/** Prints rows as a Markdown table, the first being the heading. */
export function printTable(rows: (string | number)[][]) {
  const widths = rows[0].map((_, column) =>
    Math.max(...rows.map((row) => String(row[column]).length))
  );
  const line = (cells: (string | number)[]) =>
    `| ${cells.map((cell, column) => String(cell).padEnd(widths[column])).join(" | ")} |`;
  console.log(
    [line(rows[0]), line(widths.map((width) => "-".repeat(width))), ...rows.slice(1).map(line), ""]
      .join("\n"),
  );
}
