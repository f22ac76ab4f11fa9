// The numbers that kernels and host share for paths and modes. KernelConstantsTest holds them to the Java definitions.

// A path's operations, as in Cigar.java.
#define MATCH 0
#define MISMATCH 1
#define DELETION 2
#define INSERTION 3

// The four traceback bits of a cell, as in Traceback.java. The low two are STOP, DIAGONAL, DELETION or INSERTION.
#define STOP 0
#define DIAGONAL 1
#define DELETION_EXTENDS 4
#define INSERTION_EXTENDS 8

// Where a path may start and end, as in Ends.java.
#define FLOORED 1  // it may start at any cell, so no cell falls below 0
#define FREE_QUERY_START 2
#define FREE_TARGET_START 4
#define FREE_QUERY_END 8
#define FREE_TARGET_END 16
#define ENDS_ANYWHERE 32
