Namespace std.resource

' Something to let go of when it is no longer needed.
Class Resource
	Field _isDiscarded:Bool

	Method Discard()
		If _isDiscarded Return
		_isDiscarded=True
		OnDiscard()
	End

	Protected

	Method OnDiscard() Virtual
	End

	' It is never called: Pentad runs no code when it collects an object.
	Method OnFinalize() Virtual
	End
End

Function SafeDiscard( resource:Resource )
	resource?.Discard()
End
