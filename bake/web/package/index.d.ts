import type { Config, JobOptions } from './bake.js';
import type { FeltBall, FeltBallOptions, InstancedFeltBall } from './three/feltball.js';

export * from './bake.js';
export type { FeltBall, Finish, InstancedFeltBall, Placement } from './three/feltball.js';

export interface BallOptions extends JobOptions, FeltBallOptions {
  /** Resolves with a draft. The same ball then turns into the whole bake: `loadDetail()` waits for that, and a `detail` event says so. */
  draft?: boolean;
}

/** Bakes in a worker, and gives what `loadFeltBall()` does. With `count`, it gives what `loadFeltBalls()` does. */
export function createFeltBall(config: Config, options: BallOptions & { count: number }): Promise<InstancedFeltBall>;
export function createFeltBall(config?: Config, options?: BallOptions): Promise<FeltBall>;
