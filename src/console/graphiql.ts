import { GraphiQL } from "graphiql";
import "graphiql/style.css";
import { createElement } from "react";
import { createRoot } from "react-dom/client";

const defaultQuery = `{
  domains(first: 10, where: { parent_not: null }, orderBy: createdAt, orderDirection: desc) {
    name
    owner { id primaryName }
    resolver { textRecords { key value } }
  }
}
`;

async function fetcher(params: object): Promise<object> {
  const response = await fetch(location.pathname, {
    method: "POST",
    headers: { "content-type": "application/json" },
    body: JSON.stringify(params),
  });
  return response.json();
}

createRoot(document.getElementById("app") as HTMLElement).render(
  createElement(GraphiQL, { fetcher, defaultQuery }),
);
