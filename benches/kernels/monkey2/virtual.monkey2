' Calls of a method that three classes override, in no regular order.
Class Stage
	Field amount:Int
	Method Apply:Int( value:Int ) Abstract
End

Class Add Extends Stage
	Method Apply:Int( value:Int ) Override
		Return value + amount
	End
End

Class Scale Extends Stage
	Method Apply:Int( value:Int ) Override
		Return value * amount Mod 1000003
	End
End

Class Fold Extends Stage
	Method Apply:Int( value:Int ) Override
		Return value Mod 65521 + amount
	End
End

Function Run:Int( count:Int,rounds:Int )
	Local steps:=New Stage[count],value:=1
	For Local i:=1 To count
		Select i*i Mod 7 Mod 3
		Case 0 steps[i-1]=New Add
		Case 1 steps[i-1]=New Scale
		Default steps[i-1]=New Fold
		End
		steps[i-1].amount=i
	Next
	For Local r:=1 To rounds
		For Local i:=0 Until count
			value=steps[i].Apply( value )
		Next
	Next
	Return value
End

Function Main()
	Print Run( 100,100000 )
End
