version "4.14"
// The labels of a switch differ.

class Main { static void Main() {
int n; switch (n) { case 1: case 0 + 1: break; }
} }
