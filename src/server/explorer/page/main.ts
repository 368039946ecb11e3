import type { CallTrace } from '../../../wapi/call-report.js';
import { elementOf } from './element.js';
import { Login } from './login.js';
import { post, type Result, resultsOf } from './post.js';
import { showCalls } from './show-calls.js';

declare const YogaGraphiQL: { renderYogaGraphiQL(root: HTMLElement, props: object): void };

const INTROSPECTION = 'ExplorerIntrospection';

const root = elementOf('graphiql', HTMLElement);
const trace = elementOf('trace', HTMLInputElement);
const callsPanel = elementOf('calls', HTMLElement);
const dialog = document.querySelector('dialog');
const login = dialog && new Login(dialog, render);

interface Params {
  readonly query: string;
  readonly operationName?: string | null;
}

/** For a moment after an edit or a change of tab, GraphiQL still names the earlier operation. */
function withoutStaleName(params: Params): Params {
  const words = params.query.split(/\W+/);
  return words.includes(params.operationName ?? '') ? params : { ...params, operationName: null };
}

async function fetcher(
  params: Params,
  { headers: typed }: { headers?: Record<string, string> } = {},
): Promise<Result | AsyncIterable<Result>> {
  const headers = new Headers(typed);
  if (login?.authorization && !headers.has('authorization')) {
    headers.set('authorization', login.authorization);
  }
  const isTraced = trace.checked && params.operationName !== INTROSPECTION;
  if (isTraced) headers.set('x-wapi-trace', 'true');
  const reply = await post(withoutStaleName(params), headers);
  if (reply.status === 401) login?.askAgain(reply);
  const calls: CallTrace[] = [];
  const show = (whole: Result): Result => {
    if (!isTraced) return whole;
    const { extensions: { wapiCalls = [], ...extensions } = {}, ...result } = whole;
    if (reply.events && whole.hasNext === undefined) {
      callsPanel.textContent =
        'A subscription shares its WAPI calls with others. Run it as a query to see them.';
    } else {
      for (const call of wapiCalls) calls.push(call);
      showCalls(callsPanel, calls);
    }
    return Object.keys(extensions).length > 0 ? { ...result, extensions } : result;
  };
  return reply.events ? resultsOf(reply.events, show) : show(reply.result);
}

function startWorker(_id: string, label: string): Worker {
  const { src } = elementOf('graphiql-script', HTMLScriptElement);
  const name = label === 'json' || label === 'graphql' ? label : 'editor';
  return new Worker(src.replace('/graphiql.js', `/${name}-worker.js`));
}

function render(): void {
  if (root.querySelector('.graphiql-container')) return;
  const linked = new URLSearchParams(location.search).getAll('query');
  const examples = [...document.querySelectorAll('script[type="application/graphql"]')];
  const queries = [...linked, ...examples.map(({ textContent }) => textContent)];
  YogaGraphiQL.renderYogaGraphiQL(root, {
    fetcher,
    introspectionQueryName: INTROSPECTION,
    defaultTabs: queries.map((query) => ({ query })),
    defaultEditorToolsVisibility: false,
    // An operation may hold a secret, such as a TSIG key: it stays out of the address bar and the
    // browser's history, and is kept for this browser tab only. Headers are not kept at all.
    onEditQuery: undefined,
    storage: sessionStorage,
    shouldPersistHeaders: false,
  });
}

function placeCallsPanel(): void {
  callsPanel.hidden = !trace.checked;
}

Object.assign(globalThis, { MonacoEnvironment: { getWorker: startWorker } });
trace.addEventListener('change', placeCallsPanel);
// A browser may restore the tick on a reload.
placeCallsPanel();
if (login) await login.start();
else render();
