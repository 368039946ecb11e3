import { useDeferStream } from '@graphql-yoga/plugin-defer-stream';
import { BREAK, visit, type DocumentNode } from 'graphql';
import type { Plugin } from 'graphql-yoga';

/**
 * Yoga's rules for `@defer` and `@stream`, for the documents that use them. One of those rules
 * repeats the costliest rule of graphql-js, and would report each conflict a second time.
 */
export function useDeferredParts(): Plugin {
  const plugin = useDeferStream();
  return {
    onValidate: (event) => {
      const { documentAST }: { documentAST: DocumentNode } = event.params;
      return asksForParts(documentAST) ? plugin.onValidate?.(event) : undefined;
    },
  };
}

const incrementalDocuments = new WeakMap<DocumentNode, boolean>();

export function asksForParts(document: DocumentNode): boolean {
  if (!incrementalDocuments.has(document)) {
    incrementalDocuments.set(document, false);
    visit(document, {
      Directive({ name }) {
        if (name.value !== 'defer' && name.value !== 'stream') return undefined;
        incrementalDocuments.set(document, true);
        return BREAK;
      },
    });
  }
  return incrementalDocuments.get(document) === true;
}
