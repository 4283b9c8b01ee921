version "4.14"
// Of two labels with one value, the engine jumps to the last.

class Main { static void Main() {
int n = 1;
switch (n) { case 1: Console.Printf("first"); break; case 0 + 1: Console.Printf("last"); }
switch (n) { default: Console.Printf("first"); break; default: Console.Printf("last"); }
} }
