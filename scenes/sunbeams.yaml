# Sunbeams in a dusty room: a thin medium fills the scene, and the sun is sampled through it.
plugins:
  - shapes/box
  - shapes/polygon
  - shapes/sphere
  - materials/diffuse
  - materials/metal
  - lights/directional
  - lights/environment
  - media/homogeneous
  - accelerators/bvh
integrator: { type: path, maxDepth: 6 }
denoiser: guided
camera: { from: [-2.6, 1.5, 6.5], at: [0.5, 1.6, 0], fov: 42 }
image: { width: 800, height: 600, samples: 64, tone: filmic, exposure: 0.5 }
medium: { type: homogeneous, scattering: 0.045, absorption: 0, anisotropy: 0.45 }
lights:
  - { type: directional, direction: [-1, -0.72, 0.3], color: [1, 0.88, 0.7], intensity: 22 }
  - { type: environment, color: [0.55, 0.7, 1], intensity: 2.5 }
materials:
  wall: { type: diffuse, color: "#b8ae9f" }
objects:
  - { type: polygon, material: wall, vertices: [[-4, 0, -3], [-4, 0, 7], [3, 0, 7], [3, 0, -3]] }
  - {
      type: polygon,
      material: wall,
      vertices: [[-4, 4.5, -3], [3, 4.5, -3], [3, 4.5, 7], [-4, 4.5, 7]],
    }
  - {
      type: polygon,
      material: wall,
      vertices: [[-4, 0, -3], [3, 0, -3], [3, 4.5, -3], [-4, 4.5, -3]],
    }
  - { type: polygon, material: wall, vertices: [[-4, 0, 7], [-4, 4.5, 7], [3, 4.5, 7], [3, 0, 7]] }
  - {
      type: polygon,
      material: wall,
      vertices: [[-4, 0, -3], [-4, 4.5, -3], [-4, 4.5, 7], [-4, 0, 7]],
    }
  - type: polygon
    material: wall
    vertices: [[3, 0, -3], [3, 0, 7], [3, 4.5, 7], [3, 4.5, -3]]
    holes:
      - [[3, 1.7, -2.4], [3, 2.7, -2.4], [3, 2.7, -1.6], [3, 1.7, -1.6]]
      - [[3, 2.85, -2.4], [3, 3.85, -2.4], [3, 3.85, -1.6], [3, 2.85, -1.6]]
      - [[3, 1.7, -0.7], [3, 2.7, -0.7], [3, 2.7, 0.1], [3, 1.7, 0.1]]
      - [[3, 2.85, -0.7], [3, 3.85, -0.7], [3, 3.85, 0.1], [3, 2.85, 0.1]]
      - [[3, 1.7, 1], [3, 2.7, 1], [3, 2.7, 1.8], [3, 1.7, 1.8]]
      - [[3, 2.85, 1], [3, 3.85, 1], [3, 3.85, 1.8], [3, 2.85, 1.8]]
  - {
      type: box,
      min: [-0.9, 0, -1.6],
      max: [0.1, 0.8, -0.6],
      material: { type: diffuse, color: "#7c5231" },
    }
  - {
      type: sphere,
      center: [-0.4, 1.15, -1.1],
      radius: 0.35,
      material: { type: metal, color: [0.95, 0.64, 0.54], roughness: 0.5 },
    }
