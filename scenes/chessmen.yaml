# Chessmen: lathes of splines, cut by CSG where a turner would use a saw, and a prism for the knight.
plugins:
  - shapes/lathe
  - shapes/prism
  - shapes/box
  - shapes/csg
  - shapes/group
  - shapes/instance
  - materials/coated
  - textures/checker
  - lights/sky
  - integrators/path
  - accelerators/bvh
camera: { from: [2.2, -9, 3.6], at: [0.1, 0.3, 0.62], up: [0, 0, 1], fov: 21 }
image: { width: 960, height: 540, samples: 24 }
integrator: path
denoiser: guided
lights:
  - { type: sky, up: z, elevation: 42, azimuth: 235, sunSize: 12, intensity: 1.8 }
materials:
  ivory: { type: coated, color: "#f0e2c4", roughness: 0.08 }
  ebony: { type: coated, color: "#3a2018", roughness: 0.08 }
definitions:
  # A point that is given twice is a corner.
  pawn:
    type: lathe
    spline: catmull-rom
    # deno-fmt-ignore
    profile: [
      [0, 0], [0.3, 0], [0.3, 0], [0.31, 0.06], [0.27, 0.12], [0.27, 0.12],
      [0.17, 0.24], [0.1, 0.55], [0.1, 0.55], [0.19, 0.58], [0.19, 0.61], [0.09, 0.65],
      [0.09, 0.65], [0.16, 0.76], [0.12, 0.9], [0.05, 0.935], [0, 0.94],
    ]
  rook:
    type: csg
    operation: difference
    children:
      - type: lathe
        spline: catmull-rom
        # deno-fmt-ignore
        profile: [
          [0, 0], [0.36, 0], [0.36, 0], [0.37, 0.07], [0.33, 0.13], [0.33, 0.13],
          [0.33, 0.17], [0.25, 0.24], [0.19, 0.55], [0.19, 0.8], [0.19, 0.8], [0.27, 0.88],
          [0.27, 0.88], [0.27, 1.12], [0.27, 1.12], [0.18, 1.12], [0.18, 1.12], [0.18, 0.98],
          [0.18, 0.98], [0, 0.98],
        ]
      - { type: box, min: [-1, -0.05, 1.02], max: [1, 0.05, 2] }
      - { type: box, min: [-0.05, -1, 1.02], max: [0.05, 1, 2] }
  knight:
    type: group
    children:
      - type: lathe
        spline: catmull-rom
        # deno-fmt-ignore
        profile: [
          [0, 0], [0.36, 0], [0.36, 0], [0.37, 0.07], [0.33, 0.13], [0.33, 0.13],
          [0.33, 0.17], [0.25, 0.24], [0.24, 0.3], [0.24, 0.3], [0, 0.3],
        ]
      - type: prism
        spline: catmull-rom
        # deno-fmt-ignore
        outline: [
          [-0.2, 0.3], [-0.2, 0.3], [0.2, 0.3], [0.2, 0.3], [0.28, 0.7], [0.2, 1.05],
          [0.02, 1.22], [0.02, 1.22], [-0.04, 1.33], [-0.04, 1.33], [-0.1, 1.19], [-0.1, 1.19],
          [-0.24, 1.06], [-0.4, 0.88], [-0.4, 0.88], [-0.32, 0.77], [-0.32, 0.77], [-0.17, 0.85],
          [-0.05, 0.84], [-0.05, 0.84], [-0.19, 0.55],
        ]
        holes: [[[-0.14, 1.05], [-0.11, 1.08], [-0.08, 1.05], [-0.11, 1.02]]]
        height: 0.22
        transform: [translate: [0, 0, -0.11], rotate: { axis: [1, 0, 0], angle: 90 }]
  bishop:
    type: csg
    operation: difference
    children:
      - type: lathe
        spline: catmull-rom
        # deno-fmt-ignore
        profile: [
          [0, 0], [0.36, 0], [0.36, 0], [0.37, 0.07], [0.33, 0.13], [0.33, 0.13],
          [0.33, 0.17], [0.25, 0.24], [0.13, 0.5], [0.1, 0.84], [0.1, 0.84], [0.22, 0.87],
          [0.22, 0.9], [0.1, 0.95], [0.1, 0.95], [0.18, 1.1], [0.13, 1.26], [0.03, 1.38],
          [0.03, 1.38], [0.055, 1.43], [0, 1.47],
        ]
      - type: box
        min: [-0.02, -1, 0]
        max: [0.02, 1, 1]
        transform: [rotate: { axis: [0, 1, 0], angle: 40 }, translate: [0, 0, 1.1]]
  queen:
    type: lathe
    spline: catmull-rom
    # deno-fmt-ignore
    profile: [
      [0, 0], [0.36, 0], [0.36, 0], [0.37, 0.07], [0.33, 0.13], [0.33, 0.13],
      [0.33, 0.17], [0.25, 0.24], [0.14, 0.55], [0.1, 1.05], [0.1, 1.05], [0.24, 1.08],
      [0.24, 1.11], [0.12, 1.17], [0.12, 1.17], [0.14, 1.35], [0.24, 1.53], [0.24, 1.53],
      [0.16, 1.53], [0.16, 1.53], [0.12, 1.59], [0.04, 1.62], [0.04, 1.62], [0.065, 1.68],
      [0, 1.73],
    ]
  king:
    type: group
    children:
      - type: lathe
        spline: catmull-rom
        # deno-fmt-ignore
        profile: [
          [0, 0], [0.36, 0], [0.36, 0], [0.37, 0.07], [0.33, 0.13], [0.33, 0.13],
          [0.33, 0.17], [0.25, 0.24], [0.15, 0.55], [0.11, 1.12], [0.11, 1.12], [0.25, 1.15],
          [0.25, 1.18], [0.13, 1.24], [0.13, 1.24], [0.15, 1.4], [0.22, 1.58], [0.22, 1.58],
          [0.12, 1.64], [0, 1.66],
        ]
      - { type: box, min: [-0.035, -0.03, 1.6], max: [0.035, 0.03, 1.95] }
      - { type: box, min: [-0.12, -0.028, 1.78], max: [0.12, 0.028, 1.85] }
objects:
  - type: box
    min: [-24, -4, -0.5]
    max: [12, 24, -0.001]
    material:
      type: coated
      color: { type: checker, even: "#d9bf94", odd: "#6b4428" }
      roughness: 0.1
  - { type: instance, of: rook, material: ivory, transform: [translate: [-2.5, 0.5, 0]] }
  - { type: instance, of: knight, material: ebony, transform: [translate: [-1.5, 0.5, 0]] }
  - { type: instance, of: queen, material: ivory, transform: [translate: [-0.5, 0.5, 0]] }
  - { type: instance, of: king, material: ebony, transform: [translate: [0.5, 0.5, 0]] }
  - { type: instance, of: bishop, material: ivory, transform: [translate: [1.5, 0.5, 0]] }
  - { type: instance, of: rook, material: ebony, transform: [translate: [2.5, 1.5, 0]] }
  - { type: instance, of: pawn, material: ivory, transform: [translate: [-1.5, -0.5, 0]] }
  - { type: instance, of: pawn, material: ebony, transform: [translate: [1.5, -0.5, 0]] }
  - { type: instance, of: pawn, material: ivory, transform: [translate: [0.5, -0.5, 0]] }
