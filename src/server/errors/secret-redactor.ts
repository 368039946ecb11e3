import { findSecrets, type SecretSources } from './find-secrets.js';

export type Redact = (message: string) => string;

/** The characters that one request's errors may make the gateway search through. */
const SEARCH_BUDGET = 50_000_000;
const WITHHELD = 'The message is withheld: the request holds too many secrets to remove from it.';
const SHORTEST_UNMISTAKABLE = 12;

/**
 * graphql-js and the grid both quote the value that they refuse. Rather than know each of their
 * messages, this finds what a request holds under a secret's name, and blanks it wherever it shows.
 */
export function secretRedactor(...sources: SecretSources[]): Redact {
  const secrets = new Set(sources.flatMap((source) => [...findSecrets(source)]));
  const spellings = [...secrets].sort((a, b) => b.length - a.length);
  let budget = SEARCH_BUDGET;
  return (message) => {
    budget -= message.length * spellings.length;
    return budget < 0 ? WITHHELD : spellings.reduce(blank, message);
  };
}

/** A secret that is a short word must not eat into longer words. */
function blank(message: string, secret: string): string {
  return message.replaceAll(secret, (found: string, at: number) => {
    const neighbours = message.charAt(at - 1) + message.charAt(at + found.length);
    return secret.length < SHORTEST_UNMISTAKABLE && /\w/.test(neighbours) ? found : '[redacted]';
  });
}
