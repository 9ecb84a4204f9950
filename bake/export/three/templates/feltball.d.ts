import { Object3D } from 'three';

export interface FeltBallOptions {
  /** `auto` marches a near ball and draws a far one as an impostor. A swatch is always shells. */
  mode?: 'auto' | 'march' | 'impostor' | 'shells';
  /** For the `shells` mode; 16 by default. */
  shells?: number;
  /** Whether to draw the stray fibres; true by default. */
  strays?: boolean;
}

/** In metres, centred on its origin. The options can be changed at any time. */
export class FeltBall extends Object3D implements Required<FeltBallOptions> {
  private constructor();
  mode: NonNullable<FeltBallOptions['mode']>;
  shells: number;
  strays: boolean;
  /** What it was last drawn with. */
  readonly drawnMode: NonNullable<FeltBallOptions['mode']>;
  /** In metres; half the side of a swatch. */
  readonly radius: number;
  /** Takes it out of the scene. The textures are freed with the last ball that shares them. */
  dispose(): void;
}

/**
 * Loads a ball. Calls with the same folder share one set of textures.
 * @param url The folder that `feltbake export three` wrote, or a .json file at its top.
 */
export function loadFeltBall(url: string | URL, options?: FeltBallOptions): Promise<FeltBall>;
