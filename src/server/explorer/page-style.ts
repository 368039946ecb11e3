/** The parts around GraphiQL. They follow its theme, which it sets as a class on the body. */
export const PAGE_STYLE = `
body { color-scheme: light dark; }
body.graphiql-light { color-scheme: light; }
body.graphiql-dark { color-scheme: dark; }
body {
  --line: light-dark(#dfe2e7, #3b4557);
  --accent: light-dark(#0b6e75, #6fd3d9);
  --fault: light-dark(#b3261e, #ff9c94);
  display: flex; flex-direction: column; height: 100vh; margin: 0;
  background: light-dark(#fff, #212a3b); color: light-dark(#3b4b68, #b7c2d7);
  font: 14px Roboto, system-ui, sans-serif;
}
body > header {
  display: flex; align-items: center; gap: 16px; min-height: 44px; padding: 0 16px;
  border-bottom: 1px solid var(--line);
}
body > header h1 { margin: 0; font-size: 17px; font-weight: 500; color: var(--accent); }
body > header label { display: flex; align-items: center; gap: 4px; margin-left: auto; }
.badge { padding: 2px 8px; border: 1px solid var(--line); border-radius: 10px; font-size: 12px; }
#trace { accent-color: var(--accent); }
#graphiql { flex: 1; min-height: 0; }
#graphiql .graphiql-container { height: 100%; }
#graphiql .graphiql-logo { display: none; }
#calls {
  box-sizing: border-box; height: 170px; overflow: auto; padding: 10px 16px; scrollbar-gutter: stable;
  border-top: 1px solid var(--line);
}
#calls h2 { margin: 0 0 6px; font-size: 14px; font-weight: 500; color: var(--accent); }
#calls ol { margin: 0; padding-left: 28px; font: 12px/1.7 'Fira Code', monospace; }
#calls ul { margin: 0; padding-left: 16px; list-style: none; }
#calls li { overflow-wrap: anywhere; font-variant-ligatures: none; }
#calls small { margin-left: 12px; font: inherit; color: var(--accent); }
#calls .failed small, #login-fault { color: var(--fault); }
#login { width: 320px; padding: 24px; border: 1px solid var(--line); border-radius: 8px; color: inherit; }
#login form, #login label { display: grid; gap: 6px; }
#login form { gap: 14px; }
#login h2, #login p { margin: 0; }
#login p:empty { display: none; }
#login input, #log-in, #log-out {
  padding: 6px 10px; border: 1px solid var(--line); border-radius: 4px; font: inherit;
}
#log-in { border: 0; background: #0b6e75; color: #fff; }
#log-in:disabled { opacity: 0.5; }
`;
