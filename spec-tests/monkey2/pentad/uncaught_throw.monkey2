Class Oops Extends Throwable
End

Class Other Extends Throwable
End

Function Fail()
	Throw New Oops
End

Function Main()
	Try
		Fail()
	Catch e:Other
		Print "wrong"
	End
End
