// The file types of extensions, file names and interpreters. The tables agree with identify 2.6.20,
// the library that pre-commit uses, and add a few entries that it lacks.
// `type=a,b` lists the names that have a type. A bare word is both the type and the name.

export const textExtensions = `
  apinotes asciidoc=adoc,asciidoc asm=asm,s aspectj=aj astro avro-schema=avsc bash=bash,bats
  batch=bat,cmd bats bazel=bazel,bzl beancount bib bitbake=bb,bbappend,bbclass c=c,h c#=cs,csx
  c#script=csx c++=c++,c++m,cc,ccm,cpp,cppm,cxx,cxxm,h,hh,hpp,hxx,inl,ino,ipp,ixx,mm,tpp c2hs=chs
  clojure=clj,cljc,cljs,edn clojurescript=cljs cmake coffee crystal=cr csh cson csproj css csv
  cuda=cu,cuh cue cylc cython=pxd,pxi,pyx dart dbc def diff=diff,patch dockerfile dotenv=env dtd
  edn ejs ejson elixir=ex,exs elm erb erlang=erl,escript,hrl f#=fs,fsx f#script=fsx fish
  fortran=f03,f08,f90,f95 fsproj gdscript=gd geojson gherkin=feature gleam go gotmpl gpx graphql
  groovy=gradle,groovy,jenkins,jenkinsfile gyb gyp=gyp,gypi handlebars=hbs haskell=hs hcl
  header=h,hh,hpp,hxx hlsl=hlsl,hlsli html=htm,html,xhtml icalendar=ics idl idris=idr,lidr
  image=svg inc ini=ini,lektorproject,txsprofile inl ino inx ipxe jade java
  java-properties=properties javascript=cjs,js,mjs jbuilder jenkins=jenkins,jenkinsfile
  jinja=j2,jinja,jinja2 json=ejson,geojson,ipynb,json,jsonld,piskel,webmanifest,xctestplan json5
  jsonld jsonnet=jsonnet,libsonnet jsx julia=jl jupyter=ipynb kml kotlin=kt,kts
  lazarus=lfm,lpi,lpr lazarus-form=lfm lean lektor=lr lektorproject less liquid
  literate-haskell=lhs lua luau m4 magik makefile=make,mk manifest map markdown=markdown,md mdx
  meson metal mib modulemap msbuild=csproj,fsproj,props,pyproj,slnx,targets,vbproj,vcxproj
  musescore=mscx mustache myst ngdoc nim=nim,nims nimble nix nunjucks=njk nushell=nu objective-c=m
  objective-c++=mm ocaml=ml,mli pascal=lpr,pas pem=crt,key,pem perl=pl,pm php=php,php4,php5,phtml
  piskel plain-text=txt plantuml=plantuml,puml pofile=po,pot pom powershell=ps1,psd1,psm1 prisma
  proto pug puppet=pp purescript=purs pyi pyproj python=gyp,gypi,py,pyt,pyw,tac,wsgi qml
  quarto=qmd r relax-ng=rng resx robot rst ruby=gemspec,jbuilder,rake,rb rust=rs salt=sls sas sass
  sbt scala=sbt,sc,scala scheme=scm,ss scss shell=bash,bats,csh,ksh,sh,zsh sln slnx solidity=sol
  spec sql stylus=styl svelte svg swift swiftdeps system-verilog=sv,svh templ terraform=tf,tfvars
  tex=sty,tex text=cfg,cnf,conf textproto=textproto,txtpb thrift toml ts=cts,mts,ts tsv tsx twig
  twisted=tac txsprofile urdf=urdf,xacro vala vb vbproj vcxproj vdx verilog=v,vh vhdl=vhd vim vtl
  vue wixproj wkt wsdl wsgi wxi wxl wxs xacro xaml xcconfig
  xcodebuild=xcconfig,xcscheme,xctestplan,xcworkspacedata xcscheme xctestplan xcworkspacedata
  xhtml xliff=xlf,xliff
  xml=csproj,fsproj,gpx,inx,kml,lpi,mscx,pom,props,pyproj,resx,rng,slnx,svg,targets,urdf,vbproj,vcxproj,wixproj,wsdl,wxi,wxl,wxs,xacro,xaml,xcscheme,xcworkspacedata,xhtml,xlf,xliff,xml,xsd,xsl,xslt,yin,zcml
  xquery=xq,xql,xqm,xqu,xquery,xqy xsd xsl=xsl,xslt yaml=eyaml,yaml,yamlld,yml yamlld yang yin
  zcml zig zpt zsh`;

export const binaryExtensions = `
  adobe-illustrator=ai asar audio=wav avif binary=dll,exe,so bitmap=bmp bzip2=bz2 bzip3=bz3 eot
  eps fits ggb gif gzip=gz,tgz icns icon=ico image=avif,bmp,gif,jpeg,jpg,png,tif,tiff,webp
  jar=ear,jar,war jpeg=jpeg,jpg musescore=mscz otf p12 pdf png pyz=pyz,pyzw swf tar tiff=tif,tiff
  ttf wav webp wheel=whl woff woff2 zip=ear,ggb,jar,mscz,war,whl,zip`;

/** Extensions of files that may be text or binary, which only their content tells. */
export const ambiguousExtensions = `
  entitlements image=ppm plist=entitlements,plist,xcprivacy,xcsettings ppm
  xcodebuild=xcprivacy,xcsettings xcprivacy xcsettings`;

/** Whole file names. A name without a dot also matches as a part, as in `Dockerfile.dev`. */
export const textNames = `
  alpm=PKGBUILD babelrc=.babelrc bash=.bash_aliases,.bash_profile,.bashrc,.envrc,PKGBUILD,direnvrc
  bazel=BUILD,WORKSPACE,copy.bara.sky bazelrc=.bazelrc bitbake=bblayers.conf,bitbake.conf
  bowerrc=.bowerrc browserslistrc=.browserslistrc cargo=Cargo.toml cargo-lock=Cargo.lock
  cmake=CMakeLists.txt codespellrc=.codespellrc coveragerc=.coveragerc csh=.cshrc
  csslintrc=.csslintrc dockerfile=Containerfile,Dockerfile dockerignore=.dockerignore
  editorconfig=.editorconfig erlang=rebar.config,sys.config,sys.config.src flake8=.flake8
  gemfile-lock=Gemfile.lock gitattributes=.gitattributes gitconfig=.gitconfig
  gitignore=.gitignore,.prettierignore gitlint=.gitlint gitmodules=.gitmodules go-mod=go.mod
  go-sum=go.sum groovy=Jenkinsfile hgrc=.hgrc
  ini=.codespellrc,.coveragerc,.flake8,.gitconfig,.gitlint,.hgrc,.isort.cfg,.pypirc,.rstcheck.cfg,.sqlfluff,pylintrc,setup.cfg
  isort=.isort.cfg jenkins=Jenkinsfile jshintrc=.jshintrc
  json=.babelrc,.bowerrc,.csslintrc,.jshintrc,.mention-bot,Pipfile.lock,composer.lock
  mailmap=.mailmap makefile=GNUmakefile,Makefile,makefile mention-bot=.mention-bot
  meson=meson.build,meson.options,meson_options.txt meson-options=meson.options,meson_options.txt
  npmignore=.npmignore pdbrc=.pdbrc pipfile-lock=Pipfile.lock pkgbuild=PKGBUILD
  plain-text=AUTHORS,CHANGELOG,CONTRIBUTING,COPYING,LICENSE,MAINTAINERS,NEWS,NOTICE,PATENTS,README
  poetry-lock=poetry.lock pom=pom.xml prettierignore=.prettierignore pylintrc pypirc=.pypirc
  pyproject=pyproject.toml python=.pdbrc,wscript
  ruby=Brewfile,Fastfile,Gemfile,Rakefile,Vagrantfile,config.ru salt-lint=.salt-lint
  scons=SConscript,SConstruct,SCsub
  shell=.bash_aliases,.bash_profile,.bashrc,.cshrc,.envrc,.profile,.zlogin,.zlogout,.zprofile,.zshenv,.zshrc,PKGBUILD,direnvrc
  tiltfile=Tiltfile toml=Cargo.lock,Cargo.toml,Pipfile,pdm.lock,poetry.lock,pyproject.toml,uv.lock
  uv-lock=uv.lock xml=pom.xml yaml=.ansible-lint,.clang-format,.clang-tidy,.salt-lint,.yamllint
  yamllint=.yamllint zsh=.zlogin,.zlogout,.zprofile,.zshenv,.zshrc`;

/** The programs that `#!` lines name. */
export const interpreters = `
  ash awk bash=bash,bats bats cbsd csh dash erlang=escript expect javascript=node,nodejs ksh
  nushell=nu,nushell perl php=php,php7,php8 php7 php8 python=python,python2,python3 python2
  python3 ruby sh shell=ash,bash,bats,cbsd,csh,dash,ksh,sh,tcsh,zsh tcsh zsh`;
