# A cumulus in the afternoon sun: a grid of densities, which light crosses by scattering many times.
plugins:
  - media/grid
  - lights/sky
  - accelerators/bvh
integrator: path
denoiser: guided
camera: { from: [0.3, -2.6, 9], at: [0, 1.05, 0], fov: 27 }
image: { width: 800, height: 600, samples: 28, tone: filmic }
lights:
  - { type: sky, elevation: 32, azimuth: 262, turbidity: 2.4, intensity: 1.8 }
medium:
  type: grid
  file: data/cloud.nrrd
  table: [{ value: 0, density: 0 }, { value: 15, density: 1 }]
  scattering: 6
  anisotropy: 0.2
objects: []
