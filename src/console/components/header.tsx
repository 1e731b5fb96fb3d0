import type { VNode } from "preact";
import { useLocation } from "preact-iso";
import { useServer } from "../data/server";
import icon from "../icon.svg";
import { WalletMenu } from "../wallet/menu";
import { SearchBox } from "./search-box";

export function Header(): VNode {
  const { path } = useLocation();
  const { manifest } = useServer();
  const link = (href: string, text: string): VNode => (
    <a href={href} aria-current={path === href || path.startsWith(`${href}/`) ? "page" : undefined}>
      {text}
    </a>
  );

  return (
    <header>
      <a class="brand" href="/">
        <img src={icon} alt="" width="26" height="26" />
        Namestead
      </a>
      <nav aria-label="Main">
        {link("/", "Overview")}
        {link("/names", "My names")}
        {manifest.managed?.length ? link("/registrar", "Registrar") : null}
        {link("/mints", "Mints")}
        {link("/graphql", "GraphQL")}
      </nav>
      <WalletMenu />
      <SearchBox />
    </header>
  );
}
