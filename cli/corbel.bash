# shellcheck shell=bash
# Completion for corbel. The commands and options come from the tool's own help.

# _corbel_choices COMMAND OPTION: the values of an option that takes one from a list.
_corbel_choices() {
    case $1:$2 in
    *:--alg)
        echo ES256 ES384 ES512 ESP256 ESP384 ESP512 ES256K EdDSA Ed25519 Ed448 \
            PS256 PS384 PS512 RS256 RS384 RS512 ML-DSA-44 ML-DSA-65 ML-DSA-87 \
            HS256 HS384 HS512 HMAC256/64
        ;;
    *:--cert-time) echo iat ;;
    *:--curve) echo P-256 P-384 P-521 secp256k1 Ed25519 Ed448 ;;
    *:--crypto) echo mbedtls openssl ;;
    "token verify:--format") echo json edn ;;
    *:--format) echo pem der cose jwk ;;
    *:--hash) echo SHA-256 SHA-384 SHA-512 ;;
    *:--in) echo binary hex base64 dump log list string labelled pem qr ;;
    *:--out) echo binary hex base64url ;;
    "token sign:--profile") echo cwt eat eat-constrained psa ;;
    "token verify:--profile") echo cwt eat eat-constrained psa cca nitro dice ;;
    *:--profile)
        echo general preferred basic preferred-plus cde deterministic length-first \
            deterministic-indefinite dcbor
        ;;
    esac
}

_corbel() {
    local tool=${1/#\~/$HOME} word=$2 previous=$3 command=("${COMP_WORDS[1]}") help offers value
    if [[ ${command[0]} == token ]]; then
        command+=("${COMP_WORDS[2]-}")
    fi
    # Bash parts --option=value into three words.
    if [[ $previous == = ]]; then
        previous=${COMP_WORDS[COMP_CWORD - 2]}
    fi

    if ((COMP_CWORD == 1)); then
        offers="$("$tool" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }') help --help --version"
    elif [[ ${command[0]} == help && $previous == help ]]; then
        offers=$("$tool" --help 2>/dev/null | awk '/^  [a-z]/ { print $1 }')
    elif [[ $previous == token ]] && ((COMP_CWORD <= 3)); then
        offers=$("$tool" --help 2>/dev/null | awk '/^  token / { print $2 }')
    else
        help=$("$tool" "${command[@]}" --help 2>/dev/null)
        value=$(awk -v option="$previous" \
            '/^  -/ && $1 == option && $2 ~ /^[A-Z]+$/ { print $2 }' <<<"$help")
        if [[ $value == FILE || $value == ROOTS || (-z $value && $word != -*) ]]; then
            compopt -o default 2>/dev/null
            offers=
        elif [[ $value ]]; then
            offers=$(_corbel_choices "${command[*]}" "$previous")
        else
            offers=$(awk '/^  -/ { print $1 }' <<<"$help")
        fi
    fi
    COMPREPLY=()
    while read -r value; do
        COMPREPLY+=("$value")
    done < <(compgen -W "$offers" -- "$word")
}

complete -F _corbel corbel
