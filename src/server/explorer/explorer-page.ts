import type { GraphQLSchema } from 'graphql';
import type { GatewayConfig } from '../options/gateway-options.js';
import { examplesFor } from './examples.js';
import { GRAPHIQL_VERSION } from './graphiql-files.js';
import { loginForm } from './login-form.js';
import { PAGE_STYLE } from './page-style.js';

/** The page takes passwords: it may reach no other host, run no inline script and sit in no frame. */
const POLICY = [
  "default-src 'none'",
  "script-src 'self'",
  "connect-src 'self'",
  "style-src 'self' 'unsafe-inline'",
  'font-src data:',
  'img-src data:',
  "base-uri 'none'",
  "form-action 'none'",
  "frame-ancestors 'none'",
].join('; ');

export function explorerPage(
  { pathname }: URL,
  authMode: GatewayConfig['auth']['mode'],
  schema: GraphQLSchema,
): Response {
  // Relative, so that the page works behind a proxy that adds a prefix of its own.
  const folder = pathname.endsWith('/') ? 'explorer' : 'graphql/explorer';
  const examples = examplesFor(schema).map(
    (text) => `<script type="application/graphql">${text}</script>`,
  );
  const body = `<!doctype html>
<html lang="en">
<head>
<meta charset="utf-8">
<meta name="viewport" content="width=device-width, initial-scale=1">
<title>wapi-graphql</title>
<link rel="icon" href="data:,">
<link rel="stylesheet" href="${folder}/graphiql.css${GRAPHIQL_VERSION}">
<style>${PAGE_STYLE}</style>
<script id="graphiql-script" defer src="${folder}/graphiql.js${GRAPHIQL_VERSION}"></script>
<script type="module" src="${folder}/main.js"></script>
</head>
<body>
<header>
  <h1>wapi-graphql</h1>
  ${schema.getMutationType() ? '' : '<span class="badge">read-only</span>'}
  <label><input id="trace" type="checkbox"> Show WAPI calls</label>
  <button id="log-out" hidden>Log out</button>
</header>
<main id="graphiql"><noscript>The explorer needs JavaScript.</noscript></main>
<section id="calls" aria-label="WAPI calls" hidden>Run an operation to see its WAPI calls.</section>
${authMode === 'none' ? '' : loginForm(authMode)}
${examples.join('\n')}
</body>
</html>
`;
  const headers = {
    'content-type': 'text/html; charset=utf-8',
    'content-security-policy': POLICY,
    'referrer-policy': 'same-origin',
  };
  return new Response(body, { headers });
}
