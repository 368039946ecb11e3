import { answerResult } from '../http/answer.js';
import { toResponse, type GatewayPlugin } from './gateway-plugin.js';

/** Every result leaves as JSON with our error codes. None is a batch or a stream. */
export function useAnswers(): GatewayPlugin {
  return {
    onResultProcess(event) {
      const {
        result,
        serverContext: { exchange },
      } = event;
      if (Array.isArray(result) || Symbol.asyncIterator in result) return;
      event.setResultProcessor(
        (_result, fetchAPI) => toResponse(answerResult(result, exchange), fetchAPI),
        'application/json',
      );
    },
  };
}
