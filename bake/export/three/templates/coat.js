// Draws the felt on one mesh, or on all of its instances. The mesh itself draws the opaque part. A Coat
// adds a child mesh for each other part (the outline, tufts, loft and strays), and chooses the level of detail.
//
// Shells are nested copies of the mesh. A stage is a group of files that is fetched together.
import * as THREE from 'three';
import { bindProperty, standIns } from './fallback.js';
import { selectOctagon } from './geometry.js';
import { FeltMaterial, NEAREST } from './material.js';
import { Sway } from './sway.js';

/** @typedef {import('./assets.js').Assets} Assets */
/** @typedef {import('./assets.js').Stage} Stage */
/** @typedef {import('./live.js').Live} Live */
/** @typedef {'auto' | 'march' | 'impostor' | 'shells'} Mode */
/** @typedef {THREE.Mesh & {mode: Mode, shells: number, strays: boolean, quality: string, drawnMode: Mode}} Ball */

/** The step in renderOrder between a ball's parts. It puts them after all opaque meshes of the ball's own order. */
const ORDER_STEP = 2 ** -10;
/** A size on screen that is never reached. */
const NEVER_PX = 1e30;
/** The loft's fade ends at no less than this multiple of the size at which it starts. */
const MIN_FADE_RATIO = 1.2;

// These six objects are scratch space, reused so that drawing allocates less.
const viewport = new THREE.Vector4();
const viewFromBall = new THREE.Matrix4();
const matrix = new THREE.Matrix4();
const vector = new THREE.Vector3();
const rotation = new THREE.Quaternion();
const tint = new THREE.Color();

const EXPORTER_WARNING = 'three\'s exporters cannot convert the felt\'s shaders, so the ball will be plain white. Use bakeGlb(), '
  + '"feltbake export gltf" or "feltbake export usd" for a textured file';
/** @type {Set<string>} */
const warnings = new Set();

/** @param {string} message */
function warnOnce(message) {
  if (!warnings.has(message)) console.warn(`feltball: ${message}`);
  warnings.add(message);
}

/**
 * Returns the material of the ball's own mesh, which draws the opaque part of the felt.
 * @param {Assets} assets
 * @param {Live} live
 */
export function bodyMaterial(assets, live) {
  const material = new FeltMaterial(assets.description.isBall
    ? { assets, program: 'felt', defines: live.defines, uniforms: { ...live.uniforms, uIsFringe: { value: false } } }
    : { assets, program: 'layers', defines: ['FLOOR'], uniforms: live.uniforms });
  // A model may have holes, through which its back faces show.
  if (assets.description.mesh) Object.assign(material, { side: THREE.DoubleSide, shadowSide: THREE.BackSide });
  return material;
}

export class Coat {
  /**
   * These are the child meshes, in drawing order.
   * @type {THREE.Mesh[]}
   */
  parts = [];
  sway = new Sway();
  #ball;
  #assets;
  // This holds what can change without a new bake: the finish, prints, marks and spin.
  #live;
  /** @type {Promise<void> | undefined} This is set under a renderer that cannot run GLSL. It resolves once the .glb shows. */
  #fallback;
  // This is true while one of three's exporters is reading the ball.
  #isExporting = false;
  #isDisposed = false;
  /**
   * These are the groups of files that a draw has already asked for.
   * @type {Set<Stage>}
   */
  #requested = new Set();
  /** @type {{index: number, px: number}[]} The instances that are largest on screen, largest first. */
  #nearest = [];

  /**
   * @param {Ball} ball
   * @param {Assets} assets The coat releases these in dispose().
   * @param {Assets['geometries']} geometries
   * @param {Live} live
   */
  constructor(ball, assets, geometries, live) {
    this.#live = live;
    this.#ball = ball;
    this.#assets = assets;
    this.geometries = geometries;
    // `body` is the ball's own mesh, and `detail` holds the export's level-of-detail rules. detail.fringes is the
    // number of slabs of nap that draw a mesh's outline.
    const { body, shells } = geometries;
    const { isBall, fibres, detail } = assets.description;
    const isShells = () => !isBall || ball.mode === 'shells';
    const isInstanced = ball instanceof THREE.InstancedMesh;
    // The program `layers` draws the nap on a mesh, and with FLOOR the opaque surface under it. `felt` ray traces a
    // ball. `tufts` draws pile, and with PILE_CORES only its opaque pixels. `ribbons` draws the strays, or with
    // LOFT_RIBBONS the loft.
    if (isBall && !isInstanced) this.#addPart(shells, { program: 'layers', defines: ['FLOOR'] }, isShells, () => 1).depthWrite = true;
    if (!isInstanced) this.#addPart(shells, { program: 'layers', defines: [] }, isShells, () => (this.#hasShells() && !this.#hasTufts() ? detail.fringes : 0));
    if (isBall) this.#addPart(body, { program: 'felt', defines: [], uniforms: { uIsFringe: { value: true } } }, () => true, () => Number(!this.#hasShells()));
    if (fibres.pile) {
      this.#addFibres('pile', 'tufts', ['PILE_CORES']).depthWrite = true;
      this.#addFibres('pile', 'tufts', []);
    }
    if (fibres.loft) this.#addFibres('loft', 'ribbons', ['LOFT_RIBBONS']);
    if (fibres.strays) this.#addFibres('strays', 'ribbons', []);
    this.#warnOfMisuse(/** @type {FeltMaterial} */ (ball.material));
  }

  /**
   * Warns when the ball's material is used in a way that cannot work.
   * @param {FeltMaterial} material
   */
  #warnOfMisuse(material) {
    // drei's <Clone> puts the material on a plain mesh, which never sets its uniforms.
    material.onBeforeRender = (_renderer, _scene, _camera, _geometry, mesh) => {
      if (!('drawnMode' in mesh)) warnOnce('the felt\'s material draws only on its own ball. In place of <Clone>, use <primitive object={ball.clone()} />');
    };
    // GLTFExporter and USDZExporter offer no hook, but each reads a material's uuid before it visits the mesh's children.
    // WebGLRenderer does so only for `clipShadows`.
    const { uuid } = material;
    bindProperty(material, 'uuid', () => {
      if (this.#fallback || material.clipShadows || this.#isExporting) return uuid;
      warnOnce(EXPORTER_WARNING);
      this.#isExporting = true;
      setTimeout(() => { this.#isExporting = false; });
      return uuid;
    });
    Object.defineProperty(material, 'uuid', { enumerable: false });
  }

  /**
   * Adds the child mesh that draws one kind of fibre on the nearest instances, and returns its material.
   * SHADE_FRAGMENTS makes the library shade each pixel, and not each vertex.
   * @param {import('./assets.js').Fibres} kind
   * @param {string} program
   * @param {string[]} defines
   */
  #addFibres(kind, program, defines) {
    const recipe = { program, defines: [...defines, 'SHADE_FRAGMENTS', `NEAREST ${NEAREST}`], uniforms: this.#assets.tables[kind] };
    // Fibres have no vertex positions, which would make an exporter throw.
    const isShown = () => !this.#isExporting && this.#assets.loaded.has(kind) && this.stages().includes(kind);
    const count = () => (this.#isSmeared() ? [] : this.#nearest).filter(({ px }) => px >= this.#minPx(kind)).length;
    return Object.assign(this.#addPart(this.geometries[kind], recipe, isShown, count), { side: THREE.DoubleSide });
  }

  /** Returns the stages that a near ball needs with its current options. */
  stages() {
    const { strays, quality } = this.#ball;
    const { detail, fibres } = this.#assets.description;
    const kinds = /** @type {import('./assets.js').Fibres[]} */ (Object.keys(detail.fibres))
      .filter((kind) => fibres[kind] && (quality === 'high' || !detail.fibres[kind].isHighOnly) && (strays || kind !== 'strays'));
    return /** @type {Stage[]} */ (['maps', ...kinds]);
  }

  // Loads every file that a near ball needs with its current options.
  async loadDetail() {
    // If the assets are a quick draft, this waits for the full bake.
    await this.#assets.refined;
    await Promise.all(this.stages().map((stage) => this.#assets.load(stage)));
    await this.#fallback;
  }

  /** Returns whether motion blur has hidden the ribbons. */
  #isSmeared() {
    const { isBall, sizeMm, detail } = this.#assets.description;
    // ribbonsSmearedMm is the length of motion blur at which single fibres can no longer be seen.
    // uTurn is the rotation while the shutter is open, so the left side is the blur's length at the equator.
    return isBall && this.#live.uniforms.uTurn.value.length() * sizeMm / 2 > detail.ribbonsSmearedMm;
  }

  // Returns whether the nap is being drawn on a mesh, and not ray traced or as an impostor.
  #hasShells() {
    return this.#ball.drawnMode === 'shells';
  }

  /** Returns whether tufts draw the outline, in place of slabs of nap. */
  #hasTufts() {
    return this.#assets.loaded.has('pile') && this.#nearest[0]?.px >= this.#minPx('pile');
  }

  /**
   * Returns the smallest diameter on screen at which the ball needs a stage.
   * @param {Stage} stage
   */
  #minPx(stage) {
    const { detail, isBall } = this.#assets.description;
    if (isBall && this.#ball.mode === 'impostor') return NEVER_PX;
    if (stage === 'maps' && (!isBall || this.#ball.mode !== 'auto')) return 0;
    return stage === 'maps' || stage === 'farMaps' ? detail.impostorBelowPx : detail.fibres[stage].fromPx;
  }

  /**
   * Adds a child mesh that draws one part of the felt, and returns its material.
   * @param {THREE.BufferGeometry} geometry
   * @param {{program: string, defines: string[], uniforms?: Record<string, THREE.IUniform>}} part
   * @param {() => boolean} isShown Whether the part can be drawn at all. If not, its shader is not compiled.
   * @param {() => number} count The number of instances to draw for the current camera.
   */
  #addPart(geometry, { program, defines, uniforms }, isShown, count) {
    const ball = this.#ball;
    const recipe = { assets: this.#assets, program, defines: [...defines, ...this.#live.defines], uniforms: { ...uniforms, ...this.#live.uniforms } };
    const material = new FeltMaterial(recipe).follow(() => /** @type {THREE.Material} */ (ball.material));
    material.depthWrite = false;
    const isBody = geometry === this.geometries.body;
    const isInstanced = ball instanceof THREE.InstancedMesh;
    const isSkinned = ball instanceof THREE.SkinnedMesh;
    const part = isBody && isInstanced ? new THREE.InstancedMesh(geometry, material, 0) : new (isSkinned ? THREE.SkinnedMesh : THREE.Mesh)(geometry, material);
    const instancing = isBody ? ['count', 'instanceMatrix', 'instanceColor'] : [];
    const inherited = isSkinned ? ['skeleton'] : instancing;
    for (const name of ['layers', 'receiveShadow', 'frustumCulled', ...(isInstanced || isSkinned ? ['boundingSphere', 'boundingBox', ...inherited] : [])]) {
      bindProperty(part, name, () => Reflect.get(ball, name));
    }
    if (isInstanced || isSkinned) Object.assign(part, { computeBoundingSphere: () => ball.computeBoundingSphere(), computeBoundingBox: () => ball.computeBoundingBox() });
    const order = ORDER_STEP * (this.parts.length + 1);
    bindProperty(part, 'renderOrder', () => ball.renderOrder + order);
    bindProperty(part, 'castShadow', () => false);
    bindProperty(part, 'visible', () => !this.#fallback && ball.material instanceof FeltMaterial && isShown());
    part.raycast = () => {};
    // Geometry is shared between balls, so each part sets its draw range just before it is drawn.
    part.onBeforeRender = (renderer, _scene, camera, _geometry, drawnWith) => {
      // A draw range of -1 makes three skip the draw.
      const times = this.#prepareDraw(renderer, camera, drawnWith) ? count() : 0;
      // On the frame that switches to the fallback, the parts are already in the render list.
      if (this.#fallback) part.geometry = this.geometries.body;
      if (geometry instanceof THREE.InstancedBufferGeometry) geometry.instanceCount = times;
      part.geometry.setDrawRange(0, times > 0 ? Infinity : -1);
      if (isBody && times > 0) selectOctagon(geometry, true);
    };
    part.onAfterRender = () => part.geometry.setDrawRange(0, Infinity);
    this.parts.push(part);
    ball.add(part);
    return material;
  }

  /**
   * Prepares to draw the ball's own mesh, which is the opaque part.
   * @param {THREE.WebGLRenderer} renderer
   * @param {THREE.Camera} camera
   * @param {THREE.Material} material
   */
  beforeBody(renderer, camera, material) {
    if (!this.#prepareDraw(renderer, camera, material) || !this.#assets.description.isBall) return;
    selectOctagon(this.#ball.geometry, true);
    if (this.#hasShells()) this.#ball.geometry.setDrawRange(0, -1);
  }

  // Restores the whole geometry after a draw, for shadows and picking.
  afterBody() {
    selectOctagon(this.#ball.geometry, false);
  }

  /**
   * Sets the uniforms of `material` for this camera. Returns false if it is not felt, as in a depth pass.
   * @param {THREE.WebGLRenderer} renderer
   * @param {THREE.Camera} camera
   * @param {THREE.Material} material
   */
  #prepareDraw(renderer, camera, material) {
    if (!(material instanceof FeltMaterial)) return false;
    if (!('isWebGLRenderer' in renderer)) return this.#fallBack();
    const ball = this.#ball;
    const { description: { detail, isBall, fibres }, loaded } = this.#assets;
    this.#live.update();
    const heightPx = renderer.getCurrentViewport(viewport).w;
    this.#findNearest(camera, heightPx);
    const px = this.#nearest[0]?.px ?? 0;
    for (const stage of this.stages()) {
      if (px >= this.#minPx(stage)) this.#request(stage);
    }

    const farBelowPx = loaded.has('maps') ? this.#minPx('maps') : NEVER_PX;
    const canBeShells = ball.mode === 'shells' && !(ball instanceof THREE.InstancedMesh);
    ball.drawnMode = isBall && px < farBelowPx ? 'impostor' : !isBall || canBeShells ? 'shells' : 'march';
    // `felt` holds the material's own uniforms. glsl/camera.glsl explains uDetail and uLoftFade.
    const { felt } = material;
    material.refresh(ball.quality);
    felt.uViewportPx.value = heightPx;
    felt.uDetail.value = [farBelowPx, ball.mode === 'auto' ? detail.pxPerLayer : 1 / NEVER_PX, detail.ballMm];
    // Only the nearest instances have ribbons, so the others must keep drawing their loft from the map.
    const fromPx = Math.max(detail.fibres.loft.fromPx, this.#nearest[NEAREST - 1]?.px ?? 0);
    const hasLoft = loaded.has('loft') && this.stages().includes('loft');
    // The loft's ribbons are fully faded in at loftWholePx, and `share` is the fraction of its fibres that the export
    // kept.
    felt.uLoftFade.value = [fromPx, Math.max(detail.loftWholePx, MIN_FADE_RATIO * fromPx), (hasLoft && fibres.loft?.share) || 0];
    ball.matrixWorld.decompose(vector, rotation, vector);
    rotation.invert();
    felt.uSway.value.copy(this.sway.linear.value).applyQuaternion(rotation);
    felt.uSwayTurn.value.copy(this.sway.angular.value).applyQuaternion(rotation);
    felt.uGravity.value.set(0, -1, 0).applyQuaternion(rotation);
    felt.uShells.value = [ball.shells, 1];
    this.#nearest.forEach(({ index }, i) => {
      this.#instanceMatrix(index).toArray(felt.uNearest.value, 16 * i);
      tint.setScalar(1);
      if (ball instanceof THREE.InstancedMesh && ball.instanceColor) ball.getColorAt(index, tint);
      tint.toArray(felt.uNearestTints.value, 3 * i);
      const { instanceFinish, instanceSpin } = this.#live.attributes;
      felt.uNearestFinishes.value.set(instanceFinish.array.subarray(16 * index, 16 * index + 16), 16 * i);
      vector.fromBufferAttribute(instanceSpin, index).multiplyScalar(this.#live.shutter).toArray(felt.uNearestTurns.value, 3 * i);
    });
    return true;
  }

  /**
   * Returns an instance's matrix, or the identity for a single ball. The next call overwrites the result.
   * @param {number} index
   */
  #instanceMatrix(index) {
    matrix.identity();
    if (this.#ball instanceof THREE.InstancedMesh) this.#ball.getMatrixAt(index, matrix);
    return matrix;
  }

  /**
   * Fills #nearest with the instances that are largest on screen, and their diameters in pixels.
   * @param {THREE.Camera} camera
   * @param {number} heightPx
   */
  #findNearest(camera, heightPx) {
    const ball = this.#ball;
    const projection = camera.projectionMatrix.elements;
    const isPerspective = projection[15] === 0;
    const pxPerUnit = Math.abs(projection[5]) * heightPx / 2;
    const count = ball instanceof THREE.InstancedMesh ? ball.count : 1;
    viewFromBall.multiplyMatrices(camera.matrixWorldInverse, ball.matrixWorld);
    const nearest = this.#nearest;
    nearest.length = 0;
    for (let index = 0; index < count; index += 1) {
      // ballMm is a diameter in millimetres, so dividing by 2000 gives a radius in metres.
      const radius = this.#assets.description.detail.ballMm / 2000 * this.#instanceMatrix(index).premultiply(viewFromBall).getMaxScaleOnAxis();
      vector.setFromMatrixPosition(matrix);
      const px = 2 * radius * pxPerUnit / (isPerspective ? vector.length() : 1);
      if (nearest.length === NEAREST && px <= nearest[NEAREST - 1].px) continue;
      // Skip instances that are well outside the view. The margin is in normalized device coordinates.
      const margin = 1 + 4 * px / heightPx;
      const isBehind = isPerspective && vector.z > radius;
      vector.applyMatrix4(camera.projectionMatrix);
      if (count > 1 && (isBehind || Math.max(Math.abs(vector.x), Math.abs(vector.y)) > margin)) continue;
      nearest.push({ index, px });
      nearest.sort((a, b) => b.px - a.px).splice(NEAREST);
    }
  }

  /**
   * Fetches a stage that a draw needed, and then sends a `detail` event so that the app draws again.
   * @param {Stage} stage
   */
  #request(stage) {
    if (this.#requested.has(stage) || this.#assets.loaded.has(stage)) return;
    this.#requested.add(stage);
    this.#assets.load(stage).then(() => this.#ball.dispatchEvent(/** @type {any} */ ({ type: 'detail' })), console.error);
  }

  // Switches to a stock material, and warns once. Returns false, which tells the caller that no felt shader will run.
  #fallBack() {
    if (this.#fallback) return false;
    const ball = this.#ball;
    // The .glb has no skin, so it cannot stand in for felt that follows bones.
    const hasGlb = Boolean(this.#assets.description.fallback) && !(ball instanceof THREE.SkinnedMesh);
    this.#fallback = hasGlb ? this.#showGlb().catch(console.error) : Promise.resolve();
    if (ball.material instanceof FeltMaterial) ball.material.becomeFallback();
    warnOnce(`the felt's shaders need WebGLRenderer, so a stock material is drawn in their place${
      hasGlb ? '' : '. It has no fibres; for those, load the file from "feltbake export gltf"'}`);
    this.#live.freeze();
    return false;
  }

  async #showGlb() {
    const ball = this.#ball;
    const meshes = await this.#assets.loadFallback();
    if (this.#isDisposed) return;
    const parts = standIns(ball, meshes);
    this.parts.push(...parts);
    ball.add(...parts);
    /** @type {THREE.Material} */ (ball.material).visible = false;
    ball.dispatchEvent(/** @type {any} */ ({ type: 'detail' }));
  }

  /** Returns whether the meshes of the .glb have replaced the ball's own, whose material is then invisible. */
  showsGlb() {
    return this.parts.some(({ material }) => !(material instanceof FeltMaterial));
  }

  /** Returns the assets with one more reference, for a clone. */
  retainAssets() {
    return this.#assets.retain();
  }

  dispose() {
    if (this.#isDisposed) return;
    this.#isDisposed = true;
    this.#ball.removeFromParent();
    if (this.#ball.material instanceof FeltMaterial) this.#ball.material.dispose();
    for (const { material } of this.parts) /** @type {THREE.Material} */ (material).dispose();
    if (this.#ball instanceof THREE.InstancedMesh) this.geometries.body.dispose();
    this.#assets.release();
  }
}
