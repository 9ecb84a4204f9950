import type { Config, JobOptions } from './bake.js';
import type { FeltBall, FeltBallOptions, InstancedFeltBall } from './three/feltball.js';

export * from './bake.js';
export type { FeltBall, Finish, InstancedFeltBall, Placement } from './three/feltball.js';

export interface BallOptions extends JobOptions, FeltBallOptions {
  /** Resolves with a draft, which the full bake later replaces in the same ball. `loadDetail()` waits for that, and a `detail` event reports it. */
  draft?: boolean;
}

/** Bakes in a worker, and returns the same kind of ball as `loadFeltBall()`, or with `count`, as `loadFeltBalls()`. */
export function createFeltBall(config: Config, options: BallOptions & { count: number }): Promise<InstancedFeltBall>;
export function createFeltBall(config?: Config, options?: BallOptions): Promise<FeltBall>;
