function field(label: string, attributes: string): string {
  return `<label>${label}<input ${attributes} required spellcheck="false" autocapitalize="off"></label>`;
}

const TOKEN = 'name="token" type="password" autocomplete="off"';

const FIELDS = {
  grid:
    field('Grid user name', 'name="username" autocomplete="username"') +
    field('Password', 'name="password" type="password" autocomplete="current-password"'),
  token: field('API key', TOKEN),
  jwt: field('Access token (JWT)', TOKEN),
};

export function loginForm(authMode: keyof typeof FIELDS): string {
  return `<dialog id="login" aria-label="Log in">
  <form method="dialog">
    <h2>Log in</h2>
    ${FIELDS[authMode]}
    <p id="login-fault" role="alert"></p>
    <button id="log-in">Log in</button>
    <small>The page forgets your login when you close or reload it.</small>
  </form>
</dialog>`;
}
