import { BufferGeometry, InstancedMesh, Mesh, MeshPhysicalMaterial, Object3D, Object3DEventMap, SkinnedMesh, Vector3 } from 'three';

export interface FeltBallOptions {
  /** `auto` marches a near ball and draws a far one as an impostor. A swatch or a model is always shells; instances never are. */
  mode?: 'auto' | 'march' | 'impostor' | 'shells';
  /** For the `shells` mode: every four make one straight piece of a ray through the nap. 16 by default. */
  shells?: number;
  /** Whether to draw the stray fibres; true by default. */
  strays?: boolean;
  /** `high`, the default, draws the loft's fibres one by one. `standard` is for games and phones. */
  quality?: 'standard' | 'high';
}

export interface FeltBallLoadOptions extends FeltBallOptions {
  /**
   * Resolves as soon as a far ball can be drawn. The rest is fetched when the ball is first drawn
   * large enough to need it, and a `detail` event follows each arrival.
   */
  progressive?: boolean;
}

/** The options can be changed at any time. */
interface Felt extends Required<FeltBallOptions> {
  /** What it, or its nearest instance, was last drawn with. */
  readonly drawnMode: NonNullable<FeltBallOptions['mode']>;
  /** In metres; half the side of a swatch or a model. */
  readonly radius: number;
  /** In metres a second, in the world's frame. */
  readonly wind: Vector3;
  /** Call it once a frame, and the nap sways with the wind and with the object's own motion. */
  update(seconds: number): void;
  /** Fetches now all that a near ball needs. */
  loadDetail(): Promise<void>;
}

interface FeltEvents {
  /** More detail has arrived: draw again. */
  detail: object;
}

export interface FeltBall extends Felt {}
/** In metres, centred on its origin. Its material's `color` tints it. */
export class FeltBall extends Mesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  /** Takes it out of the scene. The textures are freed with the last ball that shares them. */
  dispose(): void;
}

export interface InstancedFeltBall extends Felt {}
/** Many balls in a few draw calls. Place them with `setMatrixAt`, and tint them with `setColorAt`. */
export class InstancedFeltBall extends InstancedMesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
}

export interface SkinnedFelt extends Felt {}
/** A model's felt, which its bones and moving parts carry. */
export class SkinnedFelt extends SkinnedMesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  dispose(): void;
}

/**
 * Loads a ball, a swatch or a model. Calls with the same folder share one set of textures.
 * @param url The folder that `feltbake export three` wrote, or a .json file at its top.
 */
export function loadFeltBall(url: string | URL, options?: FeltBallLoadOptions): Promise<FeltBall>;

/** As loadFeltBall(), with room for `count` instances. */
export function loadFeltBalls(url: string | URL, count: number, options?: FeltBallLoadOptions): Promise<InstancedFeltBall>;

/**
 * Adds the felt to `model` as a child, bound to its bones, and takes the model's own meshes off every layer.
 * @param model The file that was baked, as a loader gives it, in whatever pose that is, before any animation has moved it.
 */
export function coverWithFelt(url: string | URL, model: Object3D, options?: FeltBallOptions): Promise<SkinnedFelt>;
