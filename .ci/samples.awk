# Turns the code blocks of Markdown files into code/*.cs, one method a block, and blocks.fsx, one module a block. Line directives make
# the C# compiler point into the Markdown, and each block prints its place before it runs.

BEGIN {
    main = "code/Program.cs"
    script = "blocks.fsx"
    print "open VolKernel\nopen VolKernel.FSharp\nlet returns = System.IO.File.ReadAllLines(\"dem2gbp.csv\")[1..] |> Array.map float" >script
}

language == "" && /^ *```(csharp|fsharp) *$/ {
    indent = index($0, "`") - 1
    language = substr($1, 4)
    place = FILENAME ":" FNR
    usings = body = types = ""
    next
}

language != "" && /^ *``` *$/ {
    if (language == "csharp")
        writeCSharp("Sample" ++csharp)
    else
        writeFSharp("Sample" ++fsharp)
    language = ""
    next
}

language == "csharp" {
    line = substr($0, indent + 1)
    located = "#line " FNR " \"" FILENAME "\"\n" line "\n"
    if (line ~ /^using (static )?[A-Za-z0-9_.]+( = [^(]+)?;/)
        usings = usings located
    else if (types != "" || line ~ /^((public|internal|file|sealed|static|readonly|abstract) )*(class|record|struct|enum|interface) /)
        types = types located
    else
        body = body (body == "" || line ~ /^[^ ]/ ? located : line "\n")
}

language == "fsharp" {
    line = substr($0, indent + 1)
    if (body == "")
        body = "# " FNR " \"" FILENAME "\"\n"
    body = body (line ~ /^#[ri] / ? "" : "    " line) "\n"
}

END {
    if (language != "" || csharp == 0 || fsharp == 0) {
        print "samples: " (language != "" ? "the block at " place " is not closed" : "no C# or no F# block was found") >"/dev/stderr"
        exit 1
    }
    print csharp " C# blocks, " fsharp " F# blocks" >"counts"
}

function writeCSharp(name,    file) {
    file = "code/" name ".cs"
    printf "%snamespace %s;\nstatic class Block\n{\n", usings, name >file
    print "static double[] returns = [.. File.ReadLines(\"dem2gbp.csv\").Skip(1)" >file
    print "    .Select(line => double.Parse(line, System.Globalization.CultureInfo.InvariantCulture))];" >file
    printf "public static async Task Run(string[] args)\n{\n%s}\n}\n%s", body, types >file
    close(file)
    printf "Console.WriteLine(@\"== %s\");\nawait %s.Block.Run([]);\n", place, name >main
}

function writeFSharp(name) {
    printf "printfn \"== %%s\" @\"%s\"\nmodule %s =\n%s", place, name, body >script
}
