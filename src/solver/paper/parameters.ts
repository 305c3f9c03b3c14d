import type { PaperSettings } from "../options.ts";

export interface PaperParameters extends Required<PaperSettings> {
  generations: number;
}

/** The paper's Table 3. Its plans have 9, 50 and 400 operations; each row here reaches halfway to the next by ratio. */
const SIZES = [
  { mostOperations: 21, populationSize: 25, generations: { plain: 200, hybrid: 100 } },
  { mostOperations: 141, populationSize: 50, generations: { plain: 750, hybrid: 350 } },
  { mostOperations: Infinity, populationSize: 100, generations: { plain: 1500, hybrid: 700 } },
];

export function paperParameters(operationCount: number, hybrid: boolean, given: PaperSettings): PaperParameters {
  const size = SIZES.find(({ mostOperations }) => operationCount <= mostOperations) ?? SIZES[2];
  return {
    generations: hybrid ? size.generations.hybrid : size.generations.plain,
    populationSize: given.populationSize ?? size.populationSize,
    crossoverRate: given.crossoverRate ?? 0.15,
    mutationRate: given.mutationRate ?? 0.9,
    // The paper gives no values for the rest.
    eliteShare: given.eliteShare ?? 0.5,
    localSearchIterations: hybrid ? (given.localSearchIterations ?? 20) : 0,
    // Less than one gene: perturb only when local search changed nothing.
    similarityThreshold: given.similarityThreshold ?? 0.5 / (2 * operationCount),
  };
}
