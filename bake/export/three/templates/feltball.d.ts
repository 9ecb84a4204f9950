// A swatch is a flat square of felt. The nap is the felt's dense layer of fibres, the loft is the short, loose fibres
// above it, and strays are the few long ones. An impostor is a cheap sphere, and shells are nested copies of a mesh.
import { BufferGeometry, Color, InstancedMesh, Mesh, MeshPhysicalMaterial, Object3D, Object3DEventMap, SkinnedMesh, Texture, Vector3 } from 'three';

export interface FeltBallOptions {
  /** `auto` ray marches a near ball and draws a far one as an impostor. A swatch or a model always uses shells, and instances never do. */
  mode?: 'auto' | 'march' | 'impostor' | 'shells';
  /** The sample count in the `shells` mode; 16 by default. The ray through the nap has one straight segment for every four. */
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

/** "#rrggbb", a CSS name, "rgb(…)", 0xrrggbb, three sRGB numbers from 0 to 1 or to 255, or a Color. */
export type FeltColor = string | number | [number, number, number] | Color;

/** The values that can change without a new bake. The keys are the config's, and may be nested as they are there. */
export interface Finish {
  'felt.color'?: FeltColor;
  /** The colour of the panel that faces -Z. If it is null, that panel has `felt.color`. */
  'felt.backColor'?: FeltColor | null;
  'seam.color'?: FeltColor;
  /** The wear, from new (0), through fluffed (0.5), to dead and bald (1). */
  'wear.amount'?: number;
  /** How much dirt the wear brings, from 0 to 4. */
  'wear.dirt'?: number;
  /** The amount of powder, from 0 to 1. It does not depend on the wear. */
  'wear.dust'?: number;
  /** The colour of the dirt, the dust and the marks. */
  'wear.dirtColor'?: FeltColor;
  /** The wetness, from dry (0) to soaked (1). */
  'wet.amount'?: number;
  felt?: { color?: FeltColor; backColor?: FeltColor | null };
  seam?: { color?: FeltColor };
  wear?: { amount?: number; dirt?: number; dust?: number; dirtColor?: FeltColor };
  wet?: { amount?: number };
}

/** Where a print lies. The keys are those of a decal in a config, and the texture's aspect ratio gives the height. */
export interface Placement {
  /** One of the ball's two pieces of felt; `front` faces +Z. */
  panel?: 'front' | 'back' | 'both';
  /** The offset from the panel's centre along the surface, rightward and upward. */
  xMm?: number;
  yMm?: number;
  /** 30 by default. */
  widthMm?: number;
  /** The rotation, anticlockwise as seen from outside. */
  angleDeg?: number;
  opacity?: number;
}

/** The options can be changed at any time. */
interface Felt extends Required<FeltBallOptions> {
  /** The mode in which the ball, or its nearest instance, was last drawn. */
  readonly drawnMode: NonNullable<FeltBallOptions['mode']>;
  /** The radius in metres, or half the longest side of a swatch or a model. */
  readonly radius: number;
  /** False for a swatch or a model. */
  readonly isBall: boolean;
  /** Changes these keys, on every instance. A bad key or value throws, and then nothing changes. */
  set(finish: Finish): this;
  /** Returns the current finish of the ball or of one instance. */
  getFinish(index?: number): Finish;
  /**
   * Prints a texture, or moves it if it is printed already. It replaces any print with the same centre, and a ball takes at
   * most two. A null placement removes that print, and a null texture removes all. Set `needsUpdate` when the texture changes.
   */
  setPrint(texture: Texture | null, placement?: Placement | null): this;
  /** Leaves a scuff, and dust of `wear.dirtColor`, at a point in world space. A `strength` of 2 equals two marks. Instances take no marks. */
  mark(point: Vector3, strength?: number): this;
  clearMarks(): this;
  /** The angular velocity in world space, in radians per second. It adds motion blur, and does not rotate the ball. */
  spin: Vector3;
  /** How long the shutter is open, in seconds: 1/120 by default. */
  shutter: number;
  /** The wind's velocity in world space, in metres per second. */
  readonly wind: Vector3;
  /** Call this once a frame to make the nap sway with the wind and with the object's own motion. */
  update(seconds: number): void;
  /** Fetches everything that a near ball needs, without waiting for it to come near. */
  loadDetail(): Promise<void>;
}

interface FeltEvents {
  /** More detail has loaded, so the scene should be drawn again. */
  detail: object;
}

export interface FeltBall extends Felt {}
/** A ball in metres, centred on its origin. Its material's `color` tints the whole surface; set() can recolour only the felt. */
export class FeltBall extends Mesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  /** Removes the ball from the scene. The textures are freed with the last ball that shares them. */
  dispose(): void;
}

export interface InstancedFeltBall extends Felt {}
/** Many balls in a few draw calls. Place them with `setMatrixAt`, and tint them with `setColorAt`. */
export class InstancedFeltBall extends InstancedMesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  /** Gives one instance a finish of its own. */
  setAt(index: number, finish: Finish): this;
  /** Gives one instance a spin of its own, which is added to `spin`. */
  setSpinAt(index: number, spin: Vector3): this;
}

export interface SkinnedFelt extends Felt {}
/** A model's felt, which follows the model's bones and moving parts. */
export class SkinnedFelt extends SkinnedMesh<BufferGeometry, MeshPhysicalMaterial, Object3DEventMap & FeltEvents> {
  private constructor();
  dispose(): void;
}

/**
 * Loads a ball, a swatch or a model. Calls with the same folder share one set of textures.
 * @param url The folder that `feltbake export three` wrote, or a .json file at its top.
 */
export function loadFeltBall(url: string | URL, options?: FeltBallLoadOptions): Promise<FeltBall>;

/** Loads a ball as loadFeltBall() does, with `count` instances. */
export function loadFeltBalls(url: string | URL, count: number, options?: FeltBallLoadOptions): Promise<InstancedFeltBall>;

/**
 * Adds the felt to `model` as a child, bound to its bones, and hides the model's own meshes by clearing their layers.
 * @param model The model that was baked, in the pose in which it was loaded, before any animation has moved it.
 */
export function coverWithFelt(url: string | URL, model: Object3D, options?: FeltBallOptions): Promise<SkinnedFelt>;
