import { byId } from "./dom.ts";
import { type PageHost, remember, type Theme } from "./host.ts";

/** The page takes its host's theme, except while the reader has chosen the other. */
export function keepTheme(host: PageHost): void {
  const { dataset } = document.documentElement;
  let usual: Theme;
  host.followTheme((theme) => {
    usual = theme;
    dataset.theme = host.load()?.theme ?? theme;
  });
  byId("theme").onclick = () => {
    const theme = dataset.theme = dataset.theme === "dark" ? "light" : "dark";
    remember(host, { theme: theme === usual ? undefined : theme });
  };
}
