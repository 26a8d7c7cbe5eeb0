# A glazed teapot of 52 bicubic Bézier patches, solved as they are and not as triangles.
plugins:
  - shapes/bezier
  - readers/bpt
  - materials/coated
  - lights/studio
  - integrators/path
  - accelerators/bvh
camera: { from: [3, 4.2, 10], at: [0, 1.3, 0], fov: 23 }
image: { width: 960, height: 720, samples: 24 }
integrator: path
denoiser: guided
lights: [studio]
objects:
  - type: bezier
    file: data/teapot.bpt
    transform: [rotate: { axis: [1, 0, 0], angle: -90 }]
    material: { type: coated, color: "#2f7f9d" }
