import type { Random } from "../random.ts";
import { distance, type Individual } from "./individual.ts";

/** Survivors must at first be this share of the founders' mean distance apart. */
const FIRST_SPACING = 0.4;
/** The progress at which that has shrunk to nothing. */
const SPACING_ENDS = 0.9;

/** The individuals of one island, cheapest first. Survivors keep a distance that shrinks as time runs out. */
export class Population {
  readonly size: number;
  /** How much of its time is used, from 0 to 1. */
  progress = 0;
  private members: Individual[] = [];
  private newcomers: Individual[] = [];
  private founderDistance: number | undefined;
  private readonly meanSeconds: number;

  constructor(size: number, meanSeconds: number) {
    this.size = size;
    this.meanSeconds = meanSeconds;
  }

  get isFounded(): boolean {
    return this.members.length > 0;
  }

  /** Newcomers compete for places in batches: the founders, then half a population at a time. */
  add(individual: Individual): void {
    this.newcomers.push(individual);
    if (this.newcomers.length < (this.isFounded ? this.size / 2 : this.size)) return;
    this.founderDistance ??= this.meanDistance(this.newcomers);
    this.selectSurvivors(FIRST_SPACING * this.founderDistance * Math.max(0, 1 - this.progress / SPACING_ENDS));
  }

  /** Two binary tournaments, with different winners where there are two members. */
  parents(random: Random): [Individual, Individual] {
    const { members } = this;
    const tournament = (): number => Math.min(random.below(members.length), random.below(members.length));
    const [first, second] = [tournament(), tournament()];
    return [members[first], members[second === first ? (first + 1) % members.length : second]];
  }

  /** One of the cheapest fifth. */
  elite(random: Random): Individual {
    return this.members[random.below(Math.ceil(this.members.length / 5))];
  }

  /** Again and again takes the cheapest that is far enough from all those taken; failing that, the farthest. */
  private selectSurvivors(spacing: number): void {
    // Newcomers first, so that among equal costs the search drifts on.
    const candidates = [...this.newcomers, ...this.members]
      .sort(byCost)
      .map((individual) => ({ individual, nearest: Infinity }));
    this.newcomers = [];
    this.members = [];
    while (this.members.length < this.size) {
      const chosen =
        candidates.find(({ nearest }) => nearest > spacing) ??
        candidates.reduce((farthest, candidate) => (candidate.nearest > farthest.nearest ? candidate : farthest));
      candidates.splice(candidates.indexOf(chosen), 1);
      this.members.push(chosen.individual);
      for (const candidate of candidates) {
        candidate.nearest = Math.min(
          candidate.nearest,
          distance(candidate.individual, chosen.individual, this.meanSeconds),
        );
      }
    }
    this.members.sort(byCost);
  }

  private meanDistance(individuals: Individual[]): number {
    const gaps = individuals
      .slice(1)
      .map((individual, index) => distance(individual, individuals[index], this.meanSeconds));
    return gaps.reduce((sum, gap) => sum + gap / gaps.length, 0);
  }
}

function byCost(one: Individual, other: Individual): number {
  return one.cost - other.cost;
}
