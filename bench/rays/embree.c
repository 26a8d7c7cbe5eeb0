/* Embree's side of the ray benchmark. It reads and prints what side.ts describes. */
#include <embree3/rtcore.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <time.h>

enum { PASSES = 8, BATCH = 7 * 1024, BLOCK = 64 };
enum Mode { NEAREST, ANY_HIT, STREAMS };

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_MONOTONIC, &time);
  return time.tv_sec + 1e-9 * time.tv_nsec;
}

/* Reads a file of 4-byte numbers, with the padding that Embree asks for. */
static void *read_numbers(const char *name, size_t *count) {
  FILE *file = fopen(name, "rb");
  if (!file) perror(name), exit(1);
  fseek(file, 0, SEEK_END);
  *count = ftell(file) / 4;
  rewind(file);
  void *numbers = calloc(*count + 4, 4);
  if (fread(numbers, 4, *count, file) != *count) perror(name), exit(1);
  fclose(file);
  return numbers;
}

typedef struct {
  size_t hits;
  double distance;
} Tally;

static void trace(RTCScene scene, const float *r, const float *end, int any_hit, Tally *tally) {
  struct RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  for (; r < end; r += 7) {
    struct RTCRayHit query;
    query.ray = (struct RTCRay){r[0], r[1], r[2], 0, r[3], r[4], r[5], 0, r[6], -1, 0, 0};
    query.hit.geomID = RTC_INVALID_GEOMETRY_ID;
    if (any_hit) {
      rtcOccluded1(scene, &context, &query.ray);
      tally->hits += query.ray.tfar < 0;
    } else {
      rtcIntersect1(scene, &context, &query);
      if (query.hit.geomID == RTC_INVALID_GEOMETRY_ID) continue;
      tally->hits++;
      tally->distance += query.ray.tfar;
    }
  }
}

/* Embree's own batches: coherent streams, which it cuts into packets of its widest vectors. */
static void trace_streams(RTCScene scene, const float *r, const float *end, Tally *tally) {
  struct RTCIntersectContext context;
  rtcInitIntersectContext(&context);
  context.flags = RTC_INTERSECT_CONTEXT_FLAG_COHERENT;
  while (r < end) {
    struct RTCRayHit queries[BLOCK];
    for (int i = 0; i < BLOCK; i++, r += 7) {
      queries[i].ray = (struct RTCRay){r[0], r[1], r[2], 0, r[3], r[4], r[5], 0, r[6], -1, 0, 0};
      queries[i].hit.geomID = RTC_INVALID_GEOMETRY_ID;
    }
    rtcIntersect1M(scene, &context, queries, BLOCK, sizeof *queries);
    for (int i = 0; i < BLOCK; i++) {
      if (queries[i].hit.geomID == RTC_INVALID_GEOMETRY_ID) continue;
      tally->hits++;
      tally->distance += queries[i].ray.tfar;
    }
  }
}

static void measure(RTCScene scene, const char *kind, const char *file, enum Mode mode) {
  size_t count;
  const float *rays = read_numbers(file, &count);
  const size_t batches = (count + BATCH - 1) / BATCH;
  double best[batches], seconds = 0;
  Tally tally;
  for (int pass = 0; pass < PASSES; pass++) {
    tally = (Tally){0, 0};
    for (size_t batch = 0; batch < batches; batch++) {
      const size_t end = batch + 1 < batches ? (batch + 1) * BATCH : count;
      const double start = now();
      if (mode == STREAMS) trace_streams(scene, rays + batch * BATCH, rays + end, &tally);
      else trace(scene, rays + batch * BATCH, rays + end, mode == ANY_HIT, &tally);
      best[batch] = fmin(pass ? best[batch] : INFINITY, now() - start);
    }
  }
  for (size_t batch = 0; batch < batches; batch++) seconds += best[batch];
  printf(", \"%s\": {\"perSecond\": %f, \"hits\": %zu, \"distance\": %f}", kind, count / 7 / seconds,
         tally.hits, tally.distance);
}

int main(void) {
  size_t numbers, corners;
  void *positions = read_numbers("positions", &numbers);
  void *indices = read_numbers("indices", &corners);
  RTCDevice device = rtcNewDevice("threads=1");
  RTCScene scene = rtcNewScene(device);
  RTCGeometry mesh = rtcNewGeometry(device, RTC_GEOMETRY_TYPE_TRIANGLE);
  rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_VERTEX, 0, RTC_FORMAT_FLOAT3, positions, 0, 12,
                             numbers / 3);
  rtcSetSharedGeometryBuffer(mesh, RTC_BUFFER_TYPE_INDEX, 0, RTC_FORMAT_UINT3, indices, 0, 12,
                             corners / 3);
  const double start = now();
  rtcCommitGeometry(mesh);
  rtcAttachGeometry(scene, mesh);
  rtcCommitScene(scene);
  printf("{\"build\": %f", now() - start);
  measure(scene, "primary", "primary", NEAREST);
  measure(scene, "diffuse", "diffuse", NEAREST);
  measure(scene, "shadow", "shadow", ANY_HIT);
  measure(scene, "blocks", "blocks", NEAREST);
  measure(scene, "batches", "blocks", STREAMS);
  puts("}");
}
