/* What a failure prints: the step, the problem, the server's state and the likely cause. */
#ifndef CHECKER_DIAGNOSIS_H
#define CHECKER_DIAGNOSIS_H

/* An empty `problem` has been printed already. */
void explainFailure(const char *place, const char *problem);
/* If set, it is called once the cause is printed, while the server is still there. */
extern void (*afterDiagnosis)(void);

#endif
