/* primes.c: asks for a number, lists the primes below it, and marks them along the top row. */
#include "nascom.h"

unsigned found;

static unsigned read_number(void) {
    unsigned number = 0;
    for (int key; (key = getchar()) != '\n';) {
        if (key >= '0' && key <= '9') {
            number = number * 10 + (key - '0');
        }
    }
    return number;
}

int is_prime(unsigned number) {
    for (unsigned divisor = 2; divisor <= number / divisor; divisor++) {
        if (number % divisor == 0) {
            return 0;
        }
    }
    return 1;
}

int main(void) {
    clear_screen();
    printf("Primes below? ");
    unsigned limit = read_number();
    for (unsigned number = 2; number < limit; number++) {
        if (is_prime(number)) {
            found++;
            printf("%6u", number);
            set_dot((int)number, 1);
        }
    }
    printf("\nThere are %u.\n", found);
    return 0;
}
