version "4.14"
// A class value may turn out to be abstract.
class A abstract {}
class Main { static void Main() {
class<A> kind = "A"; new(kind);
} }
