# The Cornell box by radiosity: its bounced light is solved once, and has no noise from any side.
plugins:
  - shapes/box
  - shapes/polygon
  - materials/diffuse
  - lights/area
  - accelerators/bvh
integrator: { type: radiosity, elements: 4000, rays: 512 }
camera: { type: pinhole, from: [0, 1, 3.9], at: [0, 1, 0], fov: 38 }
image: { width: 512, height: 512, samples: 32, tone: filmic }
materials:
  white: { type: diffuse, color: 0.73 }
  red: { type: diffuse, color: [0.63, 0.06, 0.05] }
  green: { type: diffuse, color: [0.14, 0.45, 0.09] }
lights:
  - { type: area, position: [0, 1.995, 0], size: [0.5, 0.4], color: [1, 0.85, 0.62], intensity: 24 }
objects:
  - { type: polygon, material: white, vertices: [[-1, 0, 1], [1, 0, 1], [1, 0, -1], [-1, 0, -1]] }
  - { type: polygon, material: white, vertices: [[-1, 2, 1], [-1, 2, -1], [1, 2, -1], [1, 2, 1]] }
  - { type: polygon, material: white, vertices: [[-1, 0, -1], [1, 0, -1], [1, 2, -1], [-1, 2, -1]] }
  - { type: polygon, material: red, vertices: [[-1, 0, 1], [-1, 0, -1], [-1, 2, -1], [-1, 2, 1]] }
  - { type: polygon, material: green, vertices: [[1, 0, 1], [1, 2, 1], [1, 2, -1], [1, 0, -1]] }
  - type: box
    min: [-0.3, 0, -0.3]
    max: [0.3, 1.2, 0.3]
    material: white
    transform: [{ rotate: { axis: [0, 1, 0], angle: 18 } }, { translate: [-0.34, 0, -0.3] }]
  - type: box
    min: [-0.3, 0, -0.3]
    max: [0.3, 0.6, 0.3]
    material: white
    transform: [{ rotate: { axis: [0, 1, 0], angle: -17 } }, { translate: [0.34, 0, 0.36] }]
