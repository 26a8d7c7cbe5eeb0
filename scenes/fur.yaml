# A ball of fur: 42,000 tapering cubic curves, as 60 turned copies of one strip of them.
plugins:
  - shapes/curves
  - shapes/sphere
  - shapes/group
  - shapes/instance
  - readers/csv
  - materials/diffuse
  - materials/phong
  - textures/noise
  - lights/directional
  - lights/ambient
  - accelerators/bvh
camera: { from: [0, 1.6, 9], at: [0, -0.1, 0], fov: 23 }
image: { width: 960, height: 720, samples: 8 }
background: "#22303c"
lights:
  - { type: directional, direction: [0.6, -0.6, -0.7], intensity: 3.6 }
  - { type: directional, direction: [-1, -0.3, 0.6], intensity: 2.5, color: "#bcd8ff" }
  - { type: ambient, intensity: 0.15 }
definitions:
  strip:
    type: curves
    file: data/hairs.csv
    pointsPerLine: 4
    spline: bezier
    radius: [0.007, 0.001]
  slice:
    type: group
    children:
      - { type: instance, of: strip, transform: [rotate: { axis: [0, 1, 0], angle: 0 }] }
      - {
          type: instance,
          of: strip,
          transform: [rotate: { axis: [0, 1, 0], angle: 6 }, scale: 0.96],
        }
      - {
          type: instance,
          of: strip,
          transform: [rotate: { axis: [0, 1, 0], angle: 12 }, scale: 1.02],
        }
      - {
          type: instance,
          of: strip,
          transform: [rotate: { axis: [0, 1, 0], angle: 18 }, scale: 0.98],
        }
  fifth:
    type: group
    children:
      - { type: instance, of: slice, transform: [rotate: { axis: [0, 1, 0], angle: 0 }] }
      - { type: instance, of: slice, transform: [rotate: { axis: [0, 1, 0], angle: 24 }] }
      - { type: instance, of: slice, transform: [rotate: { axis: [0, 1, 0], angle: 48 }] }
objects:
  - { type: sphere, material: { type: diffuse, color: "#5a3417" } }
  - type: group
    material:
      type: phong
      color: { type: noise, size: 0.7, octaves: 2, low: "#b85a14", high: "#ffe2b0" }
      specular: 0.05
      shininess: 40
    children:
      - { type: instance, of: fifth, transform: [rotate: { axis: [0, 1, 0], angle: 0 }] }
      - { type: instance, of: fifth, transform: [rotate: { axis: [0, 1, 0], angle: 72 }] }
      - { type: instance, of: fifth, transform: [rotate: { axis: [0, 1, 0], angle: 144 }] }
      - { type: instance, of: fifth, transform: [rotate: { axis: [0, 1, 0], angle: 216 }] }
      - { type: instance, of: fifth, transform: [rotate: { axis: [0, 1, 0], angle: 288 }] }
