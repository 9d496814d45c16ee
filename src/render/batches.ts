/**
 * Draws a great many small shapes from a data texture. Each instance is a batch of a few hundred shapes:
 * software renderers pay dearly for an instance, and one shape an instance is 25 times slower there.
 */
import * as THREE from "three";

const BATCH = 512;
const ITEMS_IN_A_ROW = 1024;
const MAX_BATCHES = 4096;

export interface Shape {
  /** Four floats each. `texel(n)` reads them in the vertex shader. */
  texels: number;
  /** The corners of one shape's triangles, or the two ends of a line. */
  indices: readonly number[];
  /** Defines `vec2 place(int corner)`, which gives a point of the world and sets any outputs. */
  vertexShader: string;
  /** Defines `vec4 shade()`. */
  fragmentShader: string;
}

/** Shared by all the shapes of a view. */
export interface FrameUniforms {
  /** The size of one device pixel and one CSS pixel, in the world's units. */
  pixel: THREE.IUniform<number>;
  point: THREE.IUniform<number>;
  /** The part of the last step that is still to be shown, from 1 down to 0. */
  lag: THREE.IUniform<number>;
}

export function createFrameUniforms(): FrameUniforms {
  return { pixel: { value: 1 }, point: { value: 1 }, lag: { value: 0 } };
}

const PRELUDE = `precision highp float;
uniform float pixel, point, lag;
`;

function vertexShader({ texels, vertexShader: body }: Shape): string {
  return `${PRELUDE}
uniform mat4 projectionMatrix, modelViewMatrix;
uniform highp sampler2D items;
uniform int count;
in vec3 position;
int item;
vec4 texel(int index) { return texelFetch(items, ivec2((item & ${ITEMS_IN_A_ROW - 1}) * ${texels} + index, item >> ${Math.log2(ITEMS_IN_A_ROW)}), 0); }
vec3 unpackColor(float color) { int bits = int(color); return vec3(bits >> 16, (bits >> 8) & 255, bits & 255) / 255.0; }
${body}
void main() {
  item = gl_InstanceID * ${BATCH} + int(position.y);
  gl_Position = item < count ? projectionMatrix * (modelViewMatrix * vec4(place(int(position.x)), 0.0, 1.0)) : vec4(2.0, 2.0, 2.0, 1.0);
}`;
}

export class Batches {
  readonly object: THREE.InstancedMesh | THREE.LineSegments;
  /** Room for the items' texels, one item after another. It is replaced when it grows. */
  data = new Float32Array(0);
  count = 0;

  readonly material: THREE.RawShaderMaterial;
  private readonly stride: number;

  private texture: THREE.DataTexture | undefined;

  constructor(shape: Shape, uniforms: FrameUniforms & Record<string, THREE.IUniform>) {
    this.stride = 4 * shape.texels;
    this.material = new THREE.RawShaderMaterial({
      glslVersion: THREE.GLSL3,
      vertexShader: vertexShader(shape),
      fragmentShader: `${PRELUDE}out vec4 color;\n${shape.fragmentShader}\nvoid main() { color = shade(); }`,
      uniforms: { ...uniforms, items: { value: null }, count: { value: 0 } },
      transparent: true,
      depthTest: false,
      side: THREE.DoubleSide,
      forceSinglePass: true,
    });
    const isLine = shape.indices.length === 2;
    const geometry = isLine ? new THREE.InstancedBufferGeometry() : new THREE.BufferGeometry();
    const corners = Math.max(...shape.indices) + 1;
    const items = [...Array(BATCH).keys()];
    const vertices = items.flatMap((item) =>
      Array.from({ length: corners }, (_, corner) => [corner, item, 0]),
    );
    geometry.setAttribute("position", new THREE.BufferAttribute(new Float32Array(vertices.flat()), 3));
    geometry.setIndex(items.flatMap((item) => shape.indices.map((corner) => item * corners + corner)));
    this.object = isLine
      ? new THREE.LineSegments(geometry, this.material)
      : new THREE.InstancedMesh(geometry, this.material, MAX_BATCHES);
    // three.js would cull by the bounds of the bare geometry, which say nothing of where the shapes are.
    this.object.frustumCulled = false;
    this.object.visible = false;
  }

  /** Makes room for `count` items, keeping those that are there. */
  reserve(count: number): void {
    if (count * this.stride > this.data.length) this.resize(count * 1.25);
  }

  /** Adds an item and returns the index of its first float. */
  append(): number {
    if (this.count * this.stride === this.data.length) this.resize(2 * this.count + 1);
    return this.count++ * this.stride;
  }

  private resize(count: number): void {
    const rows = Math.max(Math.ceil(count / ITEMS_IN_A_ROW), 1);
    const data = new Float32Array(rows * ITEMS_IN_A_ROW * this.stride);
    data.set(this.data.subarray(0, data.length));
    this.data = data;
    this.texture?.dispose();
    const columns = (ITEMS_IN_A_ROW * this.stride) / 4;
    this.texture = new THREE.DataTexture(data, columns, rows, THREE.RGBAFormat, THREE.FloatType);
    this.material.uniforms.items.value = this.texture;
  }

  /** Shows the first `count` items from the next frame on. */
  commit(): void {
    const { object, count } = this;
    // The whole texture is uploaded each time, so it must not stay large after a large scene.
    if (this.data.length > 3 * Math.max(count, ITEMS_IN_A_ROW) * this.stride) this.resize(count);
    const batches = Math.min(Math.ceil(count / BATCH), MAX_BATCHES);
    if (object instanceof THREE.InstancedMesh) object.count = batches;
    else (object.geometry as THREE.InstancedBufferGeometry).instanceCount = batches;
    object.visible = count > 0;
    this.material.uniforms.count.value = count;
    if (this.texture) this.texture.needsUpdate = true;
  }

  dispose(): void {
    if (this.object instanceof THREE.InstancedMesh) this.object.dispose();
    this.object.geometry.dispose();
    this.material.dispose();
    this.texture?.dispose();
  }
}
