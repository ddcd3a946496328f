// Times CHOLMOD or MUMPS on a symmetric matrix that the benchmark wrote, and prints what FactorRun.cs prints.
//   factor FILE cholmod|cholmod-ldl|mumps ORDERING ROUNDS
// ORDERING is the library's own number for one. Neither is asked to pivot, which these matrices do not need.
#include <dmumps_c.h>
#include <math.h>
#include <stdio.h>
#include <stdlib.h>
#include <string.h>
#include <suitesparse/cholmod.h>
#include <time.h>

typedef struct {
  int size, count, *starts, *columns;
  double *values;
} Matrix;

typedef struct {
  double ordering, total, solve, entries;
} Timing;

static double now(void) {
  struct timespec time;
  clock_gettime(CLOCK_PROCESS_CPUTIME_ID, &time);
  return (double)time.tv_sec + 1e-9 * (double)time.tv_nsec;
}

static void require(int holds, const char *what) {
  if (!holds) {
    fprintf(stderr, "%s failed\n", what);
    exit(1);
  }
}

static void *allocate(int count, size_t each) {
  void *items = calloc((size_t)count, each);
  require(items != NULL, "Allocating");
  return items;
}

static void *read_array(FILE *file, size_t each, int *count) {
  require(fread(count, sizeof *count, 1, file) == 1, "Reading");
  void *items = allocate(*count, each);
  require(fread(items, each, (size_t)*count, file) == (size_t)*count, "Reading");
  return items;
}

static Timing cholmod(const Matrix *a, int ordering, int is_definite, double *x) {
  cholmod_common common;
  cholmod_start(&common);
  common.nmethods = 1;
  common.method[0].ordering = ordering;
  common.supernodal = is_definite ? CHOLMOD_SUPERNODAL : CHOLMOD_SIMPLICIAL;
  size_t size = (size_t)a->size;
  cholmod_sparse matrix = {.nrow = size, .ncol = size, .nzmax = (size_t)a->count, .p = a->starts, .i = a->columns, .x = a->values,
                           .stype = 1, .itype = CHOLMOD_INT, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE, .packed = 1};
  cholmod_dense load = {.nrow = size, .ncol = 1, .nzmax = size, .d = size, .x = x, .xtype = CHOLMOD_REAL, .dtype = CHOLMOD_DOUBLE};

  double start = now();
  cholmod_factor *factor = cholmod_analyze(&matrix, &common);
  double analysed = now();
  require(factor != NULL && cholmod_factorize(&matrix, factor, &common) && common.status == CHOLMOD_OK, "CHOLMOD");
  double factorised = now();
  cholmod_dense *solution = cholmod_solve(CHOLMOD_A, factor, &load, &common);
  Timing timing = {analysed - start, factorised - start, now() - factorised, is_definite ? (double)factor->xsize : common.lnz};
  memcpy(x, solution->x, size * sizeof *x);
  cholmod_free_dense(&solution, &common);
  cholmod_free_factor(&factor, &common);
  cholmod_finish(&common);
  return timing;
}

static double mumps_job(DMUMPS_STRUC_C *id, int job) {
  id->job = job;
  dmumps_c(id);
  require(id->infog[0] >= 0, "MUMPS");
  return now();
}

static Timing mumps(const Matrix *a, int ordering, double *x) {
  enum { START = -1, END = -2, ANALYSE = 1, FACTORISE = 2, SOLVE = 3, WORLD = -987654 };
  DMUMPS_STRUC_C id = {.par = 1, .sym = 1, .comm_fortran = WORLD};
  mumps_job(&id, START);
  id.icntl[0] = id.icntl[1] = id.icntl[2] = id.icntl[3] = 0;
  id.icntl[6] = ordering;
  id.n = a->size;
  id.rhs = x;
  id.irn = allocate(a->count, sizeof(int));
  id.jcn = allocate(a->count, sizeof(int));
  id.a = allocate(a->count, sizeof(double));
  id.nnz = 0;
  for (int i = 0; i < a->size; i++) {
    for (int k = a->starts[i]; k < a->starts[i + 1]; k++) {
      if (a->columns[k] <= i) {
        id.irn[id.nnz] = i + 1;
        id.jcn[id.nnz] = a->columns[k] + 1;
        id.a[id.nnz++] = a->values[k];
      }
    }
  }

  double start = now(), analysed = mumps_job(&id, ANALYSE), factorised = mumps_job(&id, FACTORISE);
  Timing timing = {analysed - start, factorised - start, mumps_job(&id, SOLVE) - factorised, 0};
  timing.entries = id.infog[28] < 0 ? -1e6 * id.infog[28] : id.infog[28];
  free(id.irn);
  free(id.jcn);
  free(id.a);
  mumps_job(&id, END);
  return timing;
}

int main(int count, char **arguments) {
  require(count == 5, "Reading the arguments");
  FILE *file = fopen(arguments[1], "rb");
  require(file != NULL, "Opening the matrix");
  Matrix a;
  a.starts = read_array(file, sizeof(int), &a.size);
  a.columns = read_array(file, sizeof(int), &a.count);
  a.values = read_array(file, sizeof(double), &a.count);
  a.size--;
  fclose(file);

  double *x = allocate(a.size, sizeof *x), error = 0;
  Timing best = {.total = INFINITY};
  for (int round = atoi(arguments[4]); round > 0; round--) {
    // The solution is all ones.
    for (int i = 0; i < a.size; i++) {
      x[i] = 0;
      for (int k = a.starts[i]; k < a.starts[i + 1]; k++) x[i] += a.values[k];
    }
    int ordering = atoi(arguments[3]), is_definite = strcmp(arguments[2], "cholmod") == 0;
    Timing timing = strcmp(arguments[2], "mumps") == 0 ? mumps(&a, ordering, x) : cholmod(&a, ordering, is_definite, x);
    if (timing.total < best.total) best = timing;
    for (int i = 0; i < a.size; i++) error += (x[i] - 1) * (x[i] - 1) / a.size;
  }
  printf("ordering %.6f total %.6f solve %.6f entries %.0f error %.12f\n",
         best.ordering, best.total, best.solve, best.entries, sqrt(error));
  free(x);
  return 0;
}
