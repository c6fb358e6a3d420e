/* How every nanoflow function reports failure. */
#ifndef NANOFLOW_STATUS_H
#define NANOFLOW_STATUS_H

/* The first four values are also the program's exit statuses. */
typedef enum nf_status {
    NF_OK = 0,
    NF_ERROR_SYSTEM = 1,    /* a system fault, such as a full disk */
    NF_ERROR_INPUT = 2,     /* bad usage or input */
    NF_ERROR_BREAKDOWN = 3, /* the simulation broke down */
    NF_STOPPED = 4          /* the caller asked for a stop, and the run can be resumed */
} nf_status;

#define NF_MESSAGE_SIZE 1024

/* Filled by a function that fails. The message is UTF-8 and has no final newline. */
typedef struct nf_error {
    nf_status status;
    char message[NF_MESSAGE_SIZE];
} nf_error;

#endif
