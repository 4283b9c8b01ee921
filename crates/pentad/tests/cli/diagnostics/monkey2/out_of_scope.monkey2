#Import "<mojo>"
Using mojo..

Class Game Extends Window
End
