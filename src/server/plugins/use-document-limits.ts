import {
  getOperationAST,
  Kind,
  OperationTypeNode,
  type DocumentNode,
  type OperationDefinitionNode,
  type validate,
} from 'graphql';
import { badInput } from '../../wapi/gateway-error.js';
import { HttpRefusal } from '../errors/http-refusal.js';
import {
  keepLocationsApart,
  MOST_VALIDATION_ERRORS,
  parseWithin,
  withinStack,
} from '../execution/check-document.js';
import { addSizes, measureDocument, type DocumentSize } from '../execution/measure-document.js';
import type { Limits } from '../options/limits.js';
import type { RequestState } from '../request-state.js';
import type { GatewayPlugin } from './gateway-plugin.js';

/** Bounds what parsing and validating may cost, and picks the operation out of its document. */
export function useDocumentLimits(limits: Limits): GatewayPlugin {
  const sizes = new WeakMap<DocumentNode, DocumentSize>();
  const sizeOf = (document: DocumentNode): DocumentSize => {
    let size = sizes.get(document);
    if (size) return size;
    sizes.set(document, (size = measureDocument(document, limits)));
    keepLocationsApart(document);
    return size;
  };
  return {
    onParse({ setParseFn }) {
      setParseFn((source: string) => parseWithin(limits, source));
      return ({ context: { state, params }, extendContext, ...parsed }) => {
        const typed: { result: DocumentNode | Error } = parsed;
        const document = typed.result;
        if (document instanceof Error) return;
        const size = sizeOf(document);
        state.size = state.size ? addSizes(state.size, size, limits) : size;
        extendContext({ definition: pickOperation(document, params.operationName, state) });
      };
    },

    onValidate({ validateFn, setValidationFn }) {
      const inner: typeof validate = validateFn;
      const validateWithin: typeof validate = (schema, document, rules) =>
        withinStack(limits, () =>
          inner(schema, document, rules, { maxErrors: MOST_VALIDATION_ERRORS }),
        );
      setValidationFn(validateWithin);
    },
  };
}

/** Yoga checks the same next, but does not say which operation is missing. */
function pickOperation(
  document: DocumentNode,
  name: string | undefined,
  { request }: RequestState,
): OperationDefinitionNode {
  const definition = getOperationAST(document, name);
  if (definition?.operation === OperationTypeNode.MUTATION && request.method !== 'POST') {
    const headers = { allow: 'POST' };
    throw new HttpRefusal(405, 'BAD_USER_INPUT', 'A mutation must be sent by POST.', { headers });
  }
  if (definition) return definition;
  if (name !== undefined) {
    throw badInput(`The document has no operation named ${JSON.stringify(name)}.`);
  }
  throw badInput(
    document.definitions.some(({ kind }) => kind === Kind.OPERATION_DEFINITION)
      ? 'The document has several operations; choose one with "operationName".'
      : 'The document has no operation.',
  );
}
