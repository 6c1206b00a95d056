import { BaseSequencer, type TestSpecification } from "vitest/node";

/** Slow for their size. Started late, they would leave one worker idle. */
const EARLY =
  /\/(scala|real-spark|parity|differential|sample-data|sample-layers|convert|cluster|package|notebooks)\.test\.ts$/;

const rank = ({ moduleId }: TestSpecification): number => (EARLY.test(moduleId) ? 0 : 1);
const group = ({ project }: TestSpecification): number => project.config.sequence.groupOrder;

export class LongestFirst extends BaseSequencer {
  override async sort(files: TestSpecification[]): Promise<TestSpecification[]> {
    return (await super.sort(files)).sort((a, b) => group(a) - group(b) || rank(a) - rank(b));
  }
}
