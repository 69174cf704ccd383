#include <stdio.h>
#include "arc.h"

int main(void) {
    printf("%.3f m, within %g\n", meridian_arc(50.0), meridian_arc_BOUND);
    return 0;
}
