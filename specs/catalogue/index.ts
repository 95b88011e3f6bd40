import { bufferRules } from './buffers.js';
import { cRules } from './c-language.js';
import { deviceEnqueueRules } from './device-enqueue.js';
import { kernelRules } from './kernels.js';
import { mapRules } from './maps.js';
import { memoryModelRules } from './memory-model.js';
import { pipeRules } from './pipes.js';
import { queueRules } from './queues.js';
import type { Rule } from './rule.js';
import { svmRules } from './svm.js';

export type { Rule, Section } from './rule.js';

/** Every rule that a finding or an explanation can name. */
export const rules: readonly Rule[] = [
  ...memoryModelRules,
  ...cRules,
  ...svmRules,
  ...mapRules,
  ...bufferRules,
  ...queueRules,
  ...kernelRules,
  ...pipeRules,
  ...deviceEnqueueRules,
];

export function findRule(id: string): Rule | undefined {
  return rules.find((rule) => rule.id === id);
}
