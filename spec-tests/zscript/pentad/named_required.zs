version "4.12"
// Before 4.13 only defaulted arguments are named.
class A { static void F(int n) {} }
class Main { static void Main() {
A.F(n: 1);
} }
