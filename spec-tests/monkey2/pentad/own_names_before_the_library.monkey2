' A program that had a name before the library did keeps its own.
#Import "<std>"
#Import "parts/own_names"
Using std..
Using paints
Class Pile Extends IntStack
	Method Compact()
		Print "own Compact"
	End
End
Class Stack<T> Extension
	Property Capacity:Int()
		Return -1
	End
End
Global early:=Roll()
Function Roll:ULong()
	Return RndULong()
End
Function Main()
	Print New Color().name+" "+Rnd( 10 )+" "+New IntStack().Capacity+" "+(early<>0)
	New Pile().Compact()
End
