#Import "<std>"
Using std..

Function Second:Int( items:IntStack )
	Return items[1]
End

Function Main()
	Print Second( New IntStack( 1 ) )
End
