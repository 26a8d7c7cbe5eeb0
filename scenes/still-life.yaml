# Sun through a window onto a glass of water with a straw, and a plant of cut-out leaves. The water
# fills the glass exactly, and the pane is one thin sheet.
plugins:
  - shapes/box
  - shapes/csg
  - shapes/cylinder
  - shapes/group
  - shapes/instance
  - shapes/lathe
  - shapes/mesh
  - shapes/polygon
  - shapes/sphere
  - materials/diffuse
  - materials/glass
  - materials/mix
  - materials/pbr
  - materials/translucent
  - lights/sky
  - accelerators/bvh
integrator: { type: photon, photons: 8000, radius: 0.03, maxDepth: 16 }
denoiser: guided
camera: { from: [0.6, 2.3, 7.4], at: [0, 1.25, 0], fov: 31 }
image: { width: 800, height: 600, samples: 24, tone: filmic, exposure: 1.2 }
lights:
  - { type: sky, elevation: 36, azimuth: 322, sunSize: 1.5, ground: "#7c8a66" }
materials:
  plaster: { type: diffuse, color: "#e9e2d6" }
  paint: { type: pbr, color: "#f4f1ea", roughness: 0.4 }
  oak:
    type: pbr
    roughness: 0.45
    color: {
      type: noise,
      low: "#a9743f",
      high: "#d8b078",
      size: 0.12,
      transform: { scale: [14, 1, 1] },
    }
  stem: { type: diffuse, color: "#5c7a32" }
  leaf:
    type: mix
    amount: 0.35
    first: { type: pbr, roughness: 0.35, color: { type: image, file: data/leaf.png } }
    second: { type: translucent, color: "#a9d232" }
    opacity: { type: image, file: data/leaf.png, channel: a }
definitions:
  leaf:
    type: mesh
    material: leaf
    smooth: true
    positions: [
      [-0.2, 0, 0],
      [0.2, 0, 0],
      [-0.2, 0.1, 0.4],
      [0.2, 0.1, 0.4],
      [-0.2, 0, 0.8],
      [0.2, 0, 0.8],
    ]
    uvs: [[0, 0], [1, 0], [0, 0.5], [1, 0.5], [0, 1], [1, 1]]
    indices: [[0, 2, 1], [1, 2, 3], [2, 4, 3], [3, 4, 5]]
  sprig:
    type: group
    children:
      - { type: cylinder, from: [0, 0, 0], to: [0, 1.5, 0], radius: 0.014, material: stem }
      - {
          type: instance,
          of: leaf,
          transform: [{ rotate: [-15, 0, 0] }, { translate: [0, 0.5, 0] }],
        }
      - {
          type: instance,
          of: leaf,
          transform: [{ rotate: [-25, 137, 0] }, { translate: [0, 0.75, 0] }],
        }
      - {
          type: instance,
          of: leaf,
          transform: [{ rotate: [-30, 275, 0] }, { translate: [0, 1, 0] }],
        }
      - {
          type: instance,
          of: leaf,
          transform: [{ scale: 0.9 }, { rotate: [-40, 52, 0] }, { translate: [0, 1.25, 0] }],
        }
      - {
          type: instance,
          of: leaf,
          transform: [{ scale: 0.75 }, { rotate: [-55, 190, 0] }, { translate: [0, 1.5, 0] }],
        }
      - {
          type: instance,
          of: leaf,
          transform: [{ scale: 0.55 }, { rotate: [-65, 330, 0] }, { translate: [0, 1.5, 0] }],
        }
objects:
  # The room, open behind the camera, and its window.
  - { type: box, min: [-6, -0.3, -1.8], max: [6, 0, 4], material: oak }
  - { type: box, min: [0.9, -1, -2.1], max: [7, 7, -1.8], material: plaster }
  - { type: box, min: [-7, -1, -2.1], max: [0.9, 0.45, -1.8], material: plaster }
  - { type: box, min: [-1.05, 0.45, -2.03], max: [-0.93, 5, -1.9], material: paint }
  - { type: box, min: [-4.2, 2.5, -2.02], max: [0.9, 2.6, -1.91], material: paint }
  - { type: box, min: [-4.4, 0.36, -1.8], max: [1.1, 0.46, -1.62], material: paint }
  - type: polygon
    vertices: [[-4.2, 0.45, -1.97], [0.9, 0.45, -1.97], [0.9, 5, -1.97], [-4.2, 5, -1.97]]
    material: { type: glass, thin: true, color: "#f2fbf7" }

  - type: group
    name: tumbler
    transform: { translate: [-0.95, 0, 0.9] }
    children:
      - type: csg
        operation: difference
        material: { type: glass, ior: 1.5 }
        children:
          - { type: cylinder, from: [0, 0, 0], to: [0, 1.5, 0], radius: 0.52 }
          - { type: cylinder, from: [0, 0.14, 0], to: [0, 2, 0], radius: 0.48 }
      - type: cylinder
        from: [0, 0.14, 0]
        to: [0, 1.05, 0]
        radius: 0.48
        material: { type: glass, ior: 1.33, color: "#dff3f8", depth: 1 }
      - type: cylinder
        from: [0.36, 0.17, 0.1]
        to: [-0.62, 2.05, -0.1]
        radius: 0.035
        material: { type: pbr, color: "#d8281c", roughness: 0.3 }

  - type: group
    name: plant
    transform: { translate: [1.25, 0, -0.3] }
    children:
      - type: lathe
        profile: [
          [0, 0],
          [0.4, 0],
          [0.55, 0.72],
          [0.6, 0.72],
          [0.61, 0.88],
          [0.53, 0.88],
          [0.52, 0.78],
        ]
        material: { type: diffuse, color: "#b9603a" }
        transform: { rotate: [-90, 0, 0] }
      - {
          type: cylinder,
          from: [0, 0.7, 0],
          to: [0, 0.79, 0],
          radius: 0.52,
          material: { type: diffuse, color: "#2c2018" },
        }
      - {
          type: instance,
          of: sprig,
          transform: [{ rotate: [4, 20, 0] }, { translate: [0, 0.75, 0] }],
        }
      - {
          type: instance,
          of: sprig,
          transform: [{ scale: 0.85 }, { rotate: [28, 100, 0] }, { translate: [0, 0.75, 0] }],
        }
      - {
          type: instance,
          of: sprig,
          transform: [{ scale: 0.9 }, { rotate: [24, 200, 0] }, { translate: [0, 0.75, 0] }],
        }
      - {
          type: instance,
          of: sprig,
          transform: [{ scale: 0.8 }, { rotate: [33, 280, 0] }, { translate: [0, 0.75, 0] }],
        }
      - {
          type: instance,
          of: sprig,
          transform: [{ scale: 0.65 }, { rotate: [38, 355, 0] }, { translate: [0, 0.75, 0] }],
        }
  - {
      type: sphere,
      center: [0.35, 0.3, 1.5],
      radius: 0.3,
      material: {
        type: pbr,
        color: "#e8861a",
        roughness: 0.4,
        bumpMap: { type: noise, size: 0.02 },
        bumpScale: 0.002,
      },
    }
