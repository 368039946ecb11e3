import { elementOf } from './element.js';
import { post, type Reply } from './post.js';

/** The login dialog. What it is told stays in this object, and never reaches any storage. */
export class Login {
  authorization: string | undefined;
  private readonly fault = elementOf('login-fault', HTMLElement);
  private readonly submit = elementOf('log-in', HTMLButtonElement);
  private readonly logOut = elementOf('log-out', HTMLButtonElement);
  private readonly form: HTMLFormElement;

  constructor(
    private readonly dialog: HTMLDialogElement,
    private readonly onAccepted: () => void,
  ) {
    if (!this.submit.form) throw new Error('The login dialog has no form.');
    this.form = this.submit.form;
    this.form.addEventListener('submit', (event) => {
      event.preventDefault();
      void this.logIn();
    });
    // Before the first login there is nothing behind the dialog to go back to.
    dialog.addEventListener('close', () => {
      if (this.authorization === undefined) dialog.showModal();
    });
    this.logOut.addEventListener('click', () => {
      sessionStorage.clear();
      location.reload();
    });
  }

  async start(): Promise<void> {
    // A single sign-on proxy in front of the gateway may add a token by itself.
    const takesToken = this.form.elements.namedItem('token') !== null;
    if (takesToken && (await tryLogin({})).status === 200) this.onAccepted();
    else this.dialog.showModal();
  }

  /** Opens the dialog, with the reason that the gateway gave. */
  askAgain({ result }: Reply): void {
    this.fault.textContent = result.errors?.[0]?.message ?? 'The login was refused.';
    if (!this.dialog.open) this.dialog.showModal();
  }

  private async logIn(): Promise<void> {
    const fields = new FormData(this.form);
    const [username, password, token] = ['username', 'password', 'token'].map((name) => {
      const value = fields.get(name);
      return typeof value === 'string' ? value : '';
    });
    const authorization = token
      ? bearer(token)
      : basic(`${username?.trim() ?? ''}:${password ?? ''}`);
    // Each wrong password counts towards the grid's lock-out, so a double click must send one.
    this.submit.disabled = true;
    const reply = await tryLogin({ authorization });
    this.submit.disabled = false;
    if (reply.status !== 200) {
      this.askAgain(reply);
      return;
    }

    this.authorization = authorization;
    this.logOut.textContent = username ? `Log out ${username.trim()}` : 'Log out';
    this.logOut.hidden = false;
    this.form.reset();
    this.dialog.close();
    this.onAccepted();
  }
}

function tryLogin(headers: Record<string, string>): Promise<Reply> {
  return post({ query: '{ __typename }' }, new Headers(headers));
}

/** A pasted token may come with its scheme and line breaks. No valid one holds more than ASCII. */
function bearer(pasted: string): string {
  const token = pasted.replace(/^\s*Bearer\s+|\s/gi, '');
  return `Bearer ${token.replace(/[^!-~]/g, '?')}`;
}

function basic(login: string): string {
  return `Basic ${btoa(String.fromCharCode(...new TextEncoder().encode(login)))}`;
}
