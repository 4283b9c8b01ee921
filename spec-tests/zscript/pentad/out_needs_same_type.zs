version "4.14"
// Nothing converts through a reference.
class A { static void F(out double d) {} }
class Main { static void Main() {
int i; A.F(i);
} }
