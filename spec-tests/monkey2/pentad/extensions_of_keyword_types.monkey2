Struct String Extension
	Property Shout:String()
		Return ToUpper()+"!"
	End
End
Struct Int Extension
	Method Doubled:Int()
		Return Self*2
	End
End
Struct Array<T> Extension
	Property Last:T()
		Return Self[Length-1]
	End
End
Function Main()
	Local n:=21
	Print "hey".Shout+" "+n.Doubled()+" "+New Float[]( 1,2.5 ).Last
End
