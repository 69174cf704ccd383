#include <stdio.h>
#include "table.h"

int main(void) {
    for (int i = 0; i < ROWS; i++)
        if (latitude_deg[i] == 50) printf("%.8f\n", log_k1[i]);
}
