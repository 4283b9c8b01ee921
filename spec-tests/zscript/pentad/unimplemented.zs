version "4.14"
// A concrete class overrides what is abstract.
class A abstract { abstract void F(); } class B : A {}
class Main { static void Main() {

} }
