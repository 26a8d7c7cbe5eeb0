# A still life of mathematics: Borromean rings, a porcelain lantern, glass, copper and a carved die.
plugins:
  - shapes/box
  - shapes/csg
  - shapes/cylinder
  - shapes/group
  - shapes/instance
  - shapes/plane
  - shapes/sphere
  - shapes/torus
  - materials/diffuse
  - materials/glass
  - materials/metal
  - materials/pbr
  - lights/area
  - lights/environment
  - accelerators/bvh
integrator: { type: path, maxDepth: 10, clamp: 2 }
denoiser: guided
camera: { type: thin-lens, from: [0, 2.7, 12], at: [0, 1.35, 0], fov: 21.5, aperture: 0.1 }
image: { width: 800, height: 400, samples: 40, tone: filmic, exposure: 0.4 }
materials:
  gold: { type: metal, color: [1, 0.72, 0.3], roughness: 0.22 }
  copper: { type: metal, color: [0.95, 0.55, 0.4], roughness: 0.28 }
  porcelain: { type: pbr, color: "#f2ede4", roughness: 0.3 }
  lacquer: { type: pbr, color: "#b5231a", roughness: 0.15 }
  marble:
    type: pbr
    roughness: 0.25
    color: { type: noise, pattern: marble, low: "#e8e4dc", high: "#5a6068", size: 0.6 }
lights:
  - {
      type: area,
      position: [-7, 7, 5],
      at: [0, 1, 0],
      size: [7, 7],
      color: [1, 0.9, 0.76],
      intensity: 7.5,
    }
  - {
      type: area,
      position: [8, 4, 3],
      at: [0, 1, 0],
      size: [4, 6],
      color: [0.7, 0.85, 1],
      intensity: 3.5,
    }
  - { type: environment, color: [0.9, 0.92, 1], intensity: 0.25 }
definitions:
  ring: { type: torus, majorRadius: 0.72, minorRadius: 0.15, transform: [{ scale: [1.7, 1, 1] }] }
objects:
  - type: plane
    point: [0, 0, 0]
    normal: [0, 1, 0]
    material: { type: pbr, color: "#2a3238", roughness: 0.16 }
  - type: plane
    point: [0, 0, -3.5]
    normal: [0, 0, 1]
    material: { type: diffuse, color: "#23505c" }

  # Three rings that hold together, though no two of them are linked.
  - { type: cylinder, from: [0, 0, -0.4], to: [0, 0.45, -0.4], radius: 1.15, material: marble }
  - type: group
    material: gold
    transform:
      - rotate: { axis: [1, -1, 0], angle: 54.7 }
      - rotate: { axis: [0, 0, 1], angle: 15 }
      - translate: [0, 1.664, -0.4]
    children:
      - { type: instance, of: ring }
      - { type: instance, of: ring, transform: [{ rotate: { axis: [1, 1, 1], angle: 120 } }] }
      - { type: instance, of: ring, transform: [{ rotate: { axis: [1, 1, 1], angle: 240 } }] }

  # A lantern: a pierced shell around a glowing ball.
  - type: csg
    operation: difference
    material: porcelain
    transform: [{ rotate: { axis: [0, 1, 0], angle: 38 } }, { translate: [-2.75, 0.917, 0] }]
    children:
      - { type: sphere, radius: 1 }
      - { type: sphere, radius: 0.92 }
      - { type: cylinder, from: [-2, 0, 0], to: [2, 0, 0], radius: 0.4 }
      - { type: cylinder, from: [0, -2, 0], to: [0, 2, 0], radius: 0.4 }
      - { type: cylinder, from: [0, 0, -2], to: [0, 0, 2], radius: 0.4 }
      - { type: cylinder, from: [-1, -1, -1], to: [1, 1, 1], radius: 0.33 }
      - { type: cylinder, from: [-1, -1, 1], to: [1, 1, -1], radius: 0.33 }
      - { type: cylinder, from: [-1, 1, -1], to: [1, -1, 1], radius: 0.33 }
      - { type: cylinder, from: [1, -1, -1], to: [-1, 1, 1], radius: 0.33 }
  - type: sphere
    center: [-2.75, 0.917, 0]
    radius: 0.6
    material: { type: diffuse, color: 0, emission: [2.6, 0.75, 0.12] }

  # A die: a cube, rounded by a ball and drilled three ways.
  - type: csg
    operation: difference
    material: lacquer
    transform: [{ rotate: { axis: [0, 1, 0], angle: 28 } }, { translate: [2.85, 0.8, -0.6] }]
    children:
      - type: csg
        operation: intersection
        children:
          - { type: box, min: [-0.8, -0.8, -0.8], max: [0.8, 0.8, 0.8] }
          - { type: sphere, radius: 1.08 }
      - { type: cylinder, from: [-1, 0, 0], to: [1, 0, 0], radius: 0.45, material: porcelain }
      - { type: cylinder, from: [0, -1, 0], to: [0, 1, 0], radius: 0.45, material: porcelain }
      - { type: cylinder, from: [0, 0, -1], to: [0, 0, 1], radius: 0.45, material: porcelain }

  - { type: sphere, center: [1.5, 0.55, 1.5], radius: 0.55, material: { type: glass } }
  - type: torus
    majorRadius: 0.45
    minorRadius: 0.14
    material: copper
    transform: [{ rotate: { axis: [1, 0, 0], angle: 90 } }, { translate: [-1.3, 0.14, 1.7] }]
  - type: sphere
    center: [-1.3, 0.38, 1.7]
    radius: 0.36
    material: { type: glass, color: "#40c0b0", depth: 0.8 }
